import { COMPLEX_BYTES } from '../../signal/fast-fourier';
import { nextPowerOfTwo } from '../../signal/fourier';
import { floatsAt, kernels, LANES, reserve, reserveZeros, withScratch } from '../../signal/kernels';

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

/**
 * For each row at an address, the stretch with the most energy above its noise: that needs no guess at the
 * pulse's length. There is room for a multiple of four rows.
 */
export function burstsAt(rows: number, size: number, noiseVariances: readonly number[]): Burst[] {
  return withScratch(() => {
    const [least, work, out] = [reserve(4 * LANES), reserve(size * COMPLEX_BYTES), reserve(4 * 3 * LANES)];
    const found = floatsAt(out, 3 * LANES);
    return noiseVariances.map((_, row) => {
      const lane = row % LANES;
      if (lane === 0) {
        floatsAt(least, LANES).set(
          noiseVariances.slice(row, row + LANES).map((noise) => ABOVE_NOISE * noise),
        );
        kernels.findBursts(rows + 4 * row * size, size, least, FAINTEST_SHARE, work, out);
      }
      return { first: found[lane]!, end: found[LANES + lane]!, energy: found[2 * LANES + lane]! };
    });
  });
}

/** The same of one record, whose length is a multiple of four. */
export function burstOf(samples: Samples, noiseVariance: number): Burst {
  return withScratch(() => {
    const rows = reserveZeros(4 * LANES * samples.length);
    floatsAt(rows, samples.length).set(samples);
    return burstsAt(rows, samples.length, [noiseVariance])[0]!;
  });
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
