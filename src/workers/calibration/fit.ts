import { writeFile } from 'node:fs/promises';
import { axesOf, type CalibrateOptions } from '@/api/calibration/options';
import type { CalibrationReport } from '@/api/calibration/report';
import type { Measurement } from '@/api/calibration/types';
import { ProblemError } from '@/api/problem';
import { geometryCsv } from '@/datasets/calibration/geometry-csv';
import { channelsNamed, pulsesNamed } from '@/datasets/calibration/names';
import { writeCalibration } from '@/datasets/calibration/write';
import { calibrate } from '@/science/calibration/calibrate';
import { reportOf } from '@/science/calibration/report';

export type Destination =
  | {
      readonly kind: 'store';
      readonly folder: string;
      readonly attributes: Readonly<Record<string, unknown>>;
    }
  | { readonly kind: 'geometry'; readonly file: string };

export interface FitTask {
  /** Names the data in errors. */
  readonly subject: string;
  readonly measurement: Measurement;
  readonly options: CalibrateOptions;
  readonly destination: Destination | null;
  /** Shared with the service, since a fit is one long task: it counts its passes, and stops when asked. */
  readonly control: { readonly passes: Int32Array; readonly cancelled: Int32Array };
}

export async function fitMeasurement({
  subject,
  measurement,
  options,
  destination,
  control,
}: FitTask): Promise<CalibrationReport> {
  const solution = calibrate(subject, measurement, {
    method: options.method,
    axes: axesOf(options),
    robust: options.robust,
    priorM: options.prior ?? 'default',
    fixed: channelsNamed(subject, measurement.channels, options.fix),
    excludedChannels: channelsNamed(subject, measurement.channels, options.excludeAntennas),
    excludedPulses: pulsesNamed(subject, measurement.pulses, options.excludeEvents),
    onStep() {
      if (Atomics.load(control.cancelled, 0)) throw new ProblemError('cancelled', 'Cancelled.');
      Atomics.add(control.passes, 0, 1);
    },
  });
  const calibration = { measurement, solution };
  if (destination?.kind === 'store')
    await writeCalibration(destination.folder, calibration, destination.attributes);
  if (destination?.kind === 'geometry')
    await writeFile(destination.file, geometryCsv(measurement.channels, solution.channels));
  return reportOf(calibration);
}
