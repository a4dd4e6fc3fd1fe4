// What a pointing job needs besides its events, built once per worker.
import type { Channel, EventHeader, Instrument, KnownSource } from '@/api/events/types';
import type { AnalysisOptions } from '@/api/pointing/methods';
import { ProblemError } from '@/api/problem';
import { applyCalibrations } from '@/datasets/calibration/apply';
import type { EventsDataset } from '@/datasets/events/open';
import { checkAttitude, checkPairCount, loadKnownSources, selectChannels } from '@/datasets/selection';
import { antennaPairs, defaultPairSeparationDeg, polarisationsOf } from '@/science/geometry/pairs';
import { centroid } from '@/science/geometry/vectors';
import type { PointingArray } from '@/science/skymap/array';
import { Pointer } from '@/science/skymap/pointer';
import { cached } from '../cache';
import { cachedEvents, type EventsRef } from '../open-events';

export interface PointingJob extends EventsRef {
  readonly options: AnalysisOptions;
  /** The stamps of the files that the options name. */
  readonly fileStamps: readonly string[];
}

export interface PolSetup {
  readonly pol: string | null;
  /** Where each of the array's channels is in the store. */
  readonly channelIndices: readonly number[];
  readonly array: PointingArray;
  readonly pointer: Pointer;
}

export interface Setup {
  readonly events: EventsDataset;
  readonly options: AnalysisOptions;
  /** All the store's channels, calibrated, with the refractive index in force. */
  readonly instrument: Instrument;
  /** The selected polarisations that have a pair, H before V. */
  readonly pols: readonly PolSetup[];
  readonly sourceOf: (header: EventHeader) => KnownSource | null;
  readonly warnings: readonly string[];
}

export const setupFor = cached(4, async (job: PointingJob): Promise<Setup> => {
  const { path, options } = job;
  const events = await cachedEvents(job);
  const calibrated = await applyCalibrations(path, events.instrument, options.calibration ?? []);
  const instrument = {
    ...calibrated,
    refractiveIndex: options.refractiveIndex ?? calibrated.refractiveIndex,
  };
  const selected = selectChannels(path, instrument.channels, options);
  checkPairCount(path, instrument.channels, selected, options.maxPairSeparation);
  const all = polarisationsOf(selected.map((at) => instrument.channels[at]!)).map((pol) => {
    const channelIndices = selected.filter((at) => instrument.channels[at]!.pol === pol);
    const array = pointingArray(
      instrument,
      channelIndices.map((at) => instrument.channels[at]!),
      options,
    );
    return { pol, channelIndices, array, pointer: new Pointer(array, options, path) };
  });
  const pols = all.filter(({ array }) => array.pairs.length > 0);
  if (pols.length === 0) {
    throw new ProblemError(
      'usage',
      `The selected channels of ${path} form no pair. Select at least two of one polarisation and subarray, ` +
        'or widen --max-pair-separation.',
    );
  }
  checkAttitude(path, (await events.headers()).headingDeg !== null, options);
  const warnings = all
    .filter((setup) => !pols.includes(setup))
    .map(
      ({ pol }) =>
        `The selected channels of polarisation ${pol ?? '(none)'} form no pair, so it is left out.`,
    );
  return { events, options, instrument, pols, sourceOf: await loadKnownSources(options), warnings };
});

function pointingArray(instrument: Instrument, channels: Channel[], options: AnalysisOptions): PointingArray {
  return {
    channels,
    pairs: antennaPairs(channels, options.maxPairSeparation ?? defaultPairSeparationDeg(instrument.channels)),
    sampling: instrument.sampling,
    fieldOfViewDeg: options.fieldOfView,
    wavefront: {
      refractiveIndex: instrument.refractiveIndex,
      originM: options.origin ?? centroid(channels.map(({ positionM }) => positionM)),
      distanceM: options.distance ?? null,
    },
  };
}
