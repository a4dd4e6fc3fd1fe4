import { z } from 'zod';
import { channelOptions, eventIdValue, eventOptions, sourceOptions } from '../events/selection-options';
import { method } from '../method';
import { option, optionShape, type OptionValues, outputOptions, workerOptions } from '../options';
import { inputPath } from '../paths';
import { pointingOptions, skyOptions } from './options';
import type { PointingResult, SkyGrid } from './types';

/** All that shapes the result for one event. */
export const analysisOptions = { ...pointingOptions, ...channelOptions, ...sourceOptions };
export type AnalysisOptions = OptionValues<typeof analysisOptions>;

export const skymapOptions = {
  event: option(eventIdValue, { help: 'The event to map.', otherwise: 'every selected event' }),
  ...analysisOptions,
  ...eventOptions,
  ...outputOptions,
  out: { ...outputOptions.out, help: 'Write the maps as a .zarr store, a .png picture or a .csv table.' },
  ...workerOptions,
};

export interface Skymap {
  readonly grid: SkyGrid;
  /** (theta, phi): the pairs' correlations, combined as `combine` says. NaN where no pair sees. */
  readonly values: Float32Array;
  readonly combine: 'sum' | 'mean';
  /** How many pairs see each phi. */
  readonly coverage: Uint32Array;
}

export interface MappedResult {
  readonly result: PointingResult;
  /** Null when the result has a problem. */
  readonly map: Skymap | null;
}

/** One pair of one event, as the published method sees it. */
export interface PairView {
  /** The two filtered waveforms; each one's first sample reached its antenna at `firstNs`. */
  readonly waveforms: readonly {
    readonly label: string;
    readonly samples: Float32Array;
    readonly firstNs: number;
  }[];
  readonly stepNs: number;
  /** Against arrival at the first antenna less arrival at the second, cables removed. */
  readonly correlation: { readonly values: Float32Array; readonly firstNs: number; readonly stepNs: number };
  readonly grid: SkyGrid;
  /** (theta, phi). */
  readonly delayNs: Float32Array;
  /** 1 for each phi that both see. */
  readonly mask: Uint8Array;
  /** (theta, phi): the correlation at each direction's delay, before masking. */
  readonly band: Float32Array;
  /** The delay for the found direction. */
  readonly foundDelayNs: number | null;
}

export interface StoredSkymaps {
  /** One for each map, in the store's order. */
  readonly results: readonly PointingResult[];
  readonly options: Readonly<Record<string, unknown>>;
  readonly sources: readonly string[];
}

export const pointingMethods = {
  /**
   * A map for each polarisation selected. `index` is the event's position in the store, and `view` the
   * part of the sky to draw, if not all that is searched.
   */
  'pointing.map': method(
    z.object({
      path: inputPath,
      index: z.number().int().min(0),
      options: z.object(optionShape(analysisOptions)),
      view: z.object(optionShape(skyOptions)).optional(),
    }),
  ).returns<MappedResult[]>(),
  'pointing.skymap': method(z.object({ path: inputPath, ...optionShape(skymapOptions) })).returns<{
    readonly results: readonly PointingResult[];
  }>(),
  'pointing.stored': method(z.object({ path: inputPath })).returns<StoredSkymaps>(),
  'pointing.storedMap': method(
    z.object({ path: inputPath, index: z.number().int().min(0) }),
  ).returns<Skymap | null>(),
};
