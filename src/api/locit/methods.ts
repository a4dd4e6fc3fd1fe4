import { z } from 'zod';
import { method } from '../method';
import { optionShape, outputOptions, workerOptions } from '../options';
import { inputPath } from '../paths';
import { exportOptions, fitOptions, gainOptions, parallelOptions } from './options';
import type { Positions } from './types';

/** What there is to choose from in a gain table or a `.locit.zarr`. */
export interface GainSummary {
  readonly telescope: string;
  readonly referenceAntenna: string;
  readonly antennas: readonly string[];
  readonly windows: readonly { readonly ddi: number; readonly frequencyHz: number }[];
  readonly polarisations: readonly string[];
  readonly sources: number;
  readonly samples: number;
}

export interface StoredPositions extends Positions {
  /** The gains that were fitted, if they can still be found. */
  readonly source: string | null;
}

const fitRequest = {
  path: inputPath,
  ...optionShape({ ...fitOptions, ...parallelOptions, ...workerOptions }),
};

export const locitMethods = {
  'locit.summary': method(z.object({ path: inputPath })).returns<GainSummary>(),
  'locit.extract': method(
    z.object({ path: inputPath, ...optionShape({ ...gainOptions, ...outputOptions }) }),
  ).returns<GainSummary & { out: string }>(),
  /** Fits a gain table or a `.locit.zarr`, and writes nothing. */
  'locit.fit': method(z.object(fitRequest)).returns<Positions>(),
  'locit.open': method(z.object({ path: inputPath })).returns<StoredPositions>(),
  /** Fits and writes, or only exports a `.position.zarr`. `out` is null if no store was written. */
  'locit.run': method(
    z.object({ ...fitRequest, ...optionShape({ ...outputOptions, ...exportOptions }) }),
  ).returns<Positions & { out: string | null }>(),
};
