import type { Channel, Sampling, Vector } from '@/api/events/types';
import { LIGHT_M_PER_NS, type Wavefront } from '../geometry/delays';
import type { Pair } from '../geometry/pairs';
import { scale, subtract } from '../geometry/vectors';
import type { Tone } from '../signal/sines';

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
  /** The modulated carriers that were subtracted. */
  readonly modulated?: readonly Tone[] | undefined;
  /** The rows' mean power spectrum, if it is known already. */
  readonly meanPower?: Float32Array | undefined;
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

/** Starts are rounded to this share of a sample, so that the rounding of times does not tell events apart. */
const rounded = (samples: number) => Math.round(1e6 * samples) / 1e6;

/** Where each row starts on a common timeline, in samples from the earliest. Left-out rows get 0. */
export function timelineStarts(
  { rows, openedNs }: Recording,
  stepNs: number,
): { starts: Float64Array; zeroNs: number } {
  const zeroNs = openedNs.reduce((least, ns, at) => (rows[at] ? Math.min(least, ns) : least), Infinity);
  const starts = openedNs.map((ns, at) => (rows[at] ? rounded((ns - zeroNs) / stepNs) : 0));
  return { starts, zeroNs };
}

/** What is left of each row's `timelineStarts` after a shift by whole samples. */
export function startFractions(recording: Recording, stepNs: number): Float64Array {
  return timelineStarts(recording, stepNs).starts.map((start) => rounded(start - Math.round(start)));
}
