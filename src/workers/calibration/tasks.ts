import { fitMeasurement } from './fit';
import type { measurementFromTable } from './from-table';
import { planInput, timeBatch } from './measure';
import { exportTable, overviewOf, pairsOf, storedCalibration } from './stored';

export const tasks = {
  'calibration.plan': planInput,
  'calibration.time': timeBatch,
  'calibration.table': async (input: Parameters<typeof measurementFromTable>[0]) =>
    (await import('./from-table')).measurementFromTable(input),
  'calibration.measurement': async ({ path }: { path: string }) =>
    (await storedCalibration(path)).measurement,
  'calibration.fit': fitMeasurement,
  'calibration.overview': overviewOf,
  'calibration.pairs': pairsOf,
  'calibration.export': exportTable,
};
