import { nextPowerOfTwo } from '../../signal/fourier';

export type Samples = Float32Array | Float64Array;

/** A stretch of samples, from `first` up to but not including `end`. */
export interface Burst {
  readonly first: number;
  readonly end: number;
  /** The energy that it holds above the threshold. */
  readonly energy: number;
}

/** A sample belongs to the pulse if, with its neighbours, it has this many times the noise's power. */
const ABOVE_NOISE = 2.5;
/** However clean the record, the faint tail of a pulse is left out: it is mostly echoes, which differ. */
const FAINTEST_SHARE = 0.004;

/** The stretch with the most energy above the noise, by Kadane's algorithm: it needs no guess at the pulse's length. */
export function burstOf(samples: Samples, noiseVariance: number): Burst {
  let peak = 0;
  for (let at = 0; at < samples.length; at++) if (samples[at]! ** 2 > peak) peak = samples[at]! ** 2;
  const threshold = Math.max(ABOVE_NOISE * noiseVariance, FAINTEST_SHARE * peak);
  let best: Burst = { first: 0, end: 1, energy: 0 };
  for (let at = 0, first = 0, energy = 0; at < samples.length; at++) {
    energy += samples[at]! ** 2 - threshold;
    if (energy > best.energy) best = { first, end: at + 1, energy };
    if (energy > 0) continue;
    first = at + 1;
    energy = 0;
  }
  return best;
}

/** A taper that starts at sample `first` of some record. Its size is a power of two. */
export interface Window {
  readonly first: number;
  readonly taper: Float64Array;
}

const MARGIN_PERIODS = 1.5;

/** Flat over the burst and a margin, with raised-cosine edges, and zero for the rest of its size. */
export function windowAbout(
  { first, end }: Burst,
  periodSamples: number,
  [shortest, longest]: readonly [number, number],
): Window {
  const edge = Math.min(Math.ceil(MARGIN_PERIODS * periodSamples + (end - first) / 8), longest / 8);
  const length = Math.min(end - first + 4 * edge, longest);
  const taper = new Float64Array(nextPowerOfTwo(Math.max(length, shortest)));
  for (let at = 0; at < length; at++) {
    taper[at] = Math.sin((Math.PI / 2) * Math.min(1, (at + 0.5) / edge, (length - at - 0.5) / edge)) ** 2;
  }
  return { first: Math.round((first + end - length) / 2), taper };
}

/** Writes the windowed samples from `first` on into zeros, which stay where the record has ended. */
export function cut(samples: Samples, first: number, taper: Float64Array, into: Samples): void {
  const end = Math.min(taper.length, samples.length - first);
  for (let at = Math.max(0, -first); at < end; at++) into[at] = samples[first + at]! * taper[at]!;
}
