import { fitMeasurement } from './fit';
import { measurementFromTable } from './from-table';
import { planInput, timeBatch } from './measure';
import { exportTable, overviewOf, pairsOf, storedCalibration } from './stored';

export const tasks = {
  'calibration.plan': planInput,
  'calibration.time': timeBatch,
  'calibration.table': measurementFromTable,
  'calibration.measurement': async ({ path }: { path: string }) =>
    (await storedCalibration(path)).measurement,
  'calibration.fit': fitMeasurement,
  'calibration.overview': overviewOf,
  'calibration.pairs': pairsOf,
  'calibration.export': exportTable,
};
