import type { Channel, Sampling, Vector } from '@/api/events/types';
import { LIGHT_M_PER_NS, type Wavefront } from '../geometry/delays';
import type { Pair } from '../geometry/pairs';
import { scale, subtract } from '../geometry/vectors';

/** The channels of one polarisation, as pointing sees them. */
export interface PointingArray {
  readonly channels: readonly Channel[];
  readonly pairs: readonly Pair[];
  readonly sampling: Sampling;
  readonly wavefront: Wavefront;
  readonly fieldOfViewDeg: number;
}

/** One event on a `PointingArray`. */
export interface Recording {
  /** A row per channel, or null for one that is left out. */
  readonly rows: readonly (Float32Array | null)[];
  /** When what each row's first sample holds reached the antenna: its start time less the cable delay. */
  readonly openedNs: Float64Array;
  /** How many samples of each row come before a constant padding. Without it, all do. */
  readonly filled?: readonly number[];
}

/** The array about its origin, with lengths given as the samples that a wave needs to cross them. */
export function inSamples({ channels, sampling, wavefront }: PointingArray): {
  points: Vector[];
  distance: number;
} {
  const perMetre = wavefront.refractiveIndex / (LIGHT_M_PER_NS * sampling.stepNs);
  return {
    points: channels.map(({ positionM }) => scale(subtract(positionM, wavefront.originM), perMetre)),
    distance: (wavefront.distanceM ?? 0) * perMetre,
  };
}

/** Where each row starts on a common timeline, in samples from the earliest. Left-out rows get 0. */
export function timelineStarts(
  { rows, openedNs }: Recording,
  stepNs: number,
): { starts: Float64Array; zeroNs: number } {
  const zeroNs = openedNs.reduce((least, ns, at) => (rows[at] ? Math.min(least, ns) : least), Infinity);
  // Rounded, so that events whose starts differ only by a common time have the same ones.
  const starts = openedNs.map((ns, at) => (rows[at] ? Math.round((1e6 * (ns - zeroNs)) / stepNs) / 1e6 : 0));
  return { starts, zeroNs };
}
