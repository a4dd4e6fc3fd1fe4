import { z } from 'zod';
import { method } from '../method';
import { optionShape } from '../options';
import { inputPath, outputPath } from '../paths';
import { exportOptions, runOptions } from './options';
import type { CalibrationOverview, CalibrationReport, PairDelays } from './report';

/** An events store, or one calibration store to fit again. `indices` narrows it to some events, by position. */
const input = z.object({ path: inputPath, indices: z.instanceof(Uint32Array).optional() });

export type CalibrationInput = z.output<typeof input>;

export const calibrationMethods = {
  'calibration.run': method(
    z.object({ inputs: z.array(input).default([]), ...optionShape(runOptions) }),
  ).returns<CalibrationReport>(),
  'calibration.overview': method(z.object({ path: inputPath })).returns<CalibrationOverview>(),
  /** Of one polarisation; with `channel`, the sample and the histograms are of its pairs only. */
  'calibration.pairs': method(
    z.object({ path: inputPath, pol: z.string().nullable(), channel: z.string().optional() }),
  ).returns<PairDelays>(),
  'calibration.export': method(
    z.object({ path: inputPath, ...optionShape(exportOptions), out: outputPath }),
  ).returns<{ rows: number }>(),
  /** The path, or the first of `NAME-2.zarr`, `NAME-3.zarr` ... that nothing has. */
  'calibration.freeName': method(z.object({ out: outputPath })).returns<string>(),
};
