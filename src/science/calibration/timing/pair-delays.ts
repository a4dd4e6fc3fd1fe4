import type { Pair } from '../../geometry/pairs';
import { createRows, inverseTransformRows } from '../../signal/fast-fourier';
import { centredCopies } from '../../signal/filters';
import { nextPowerOfTwo, realSpectrum } from '../../signal/fourier';
import { LANES } from '../../signal/kernels';
import { sumOfProducts } from '../../fit/statistics';
import { correlationAt, crossSpectrum, powerOf } from './spectra';

const UPSAMPLE = 5;
/** Between samples an envelope can rise this far above them, if the band is as wide as it can be. */
const ENVELOPE_HEADROOM = 1.15;

export interface PairDelay {
  readonly pair: Pair;
  /** How much later the pulse is in the first record than in the second, in samples. */
  readonly lag: number;
  readonly correlation: number;
}

function normalisedSpectrum(record: Float32Array): { spectrum: Float64Array; magnitude: Float64Array } {
  const samples = new Float64Array(record);
  const size = 2 * nextPowerOfTwo(Math.max(samples.length, 4));
  const gain = Math.sqrt(2 / size / sumOfProducts(samples, samples));
  const spectrum = realSpectrum(samples, size).map((part) => part * gain);
  return { spectrum, magnitude: powerOf(spectrum).map(Math.sqrt) };
}

/** For each of some correlations, the most that it can reach about each lag. */
function ceilingsOf(crosses: readonly Float64Array[]): Float32Array[] {
  const size = crosses[0]!.length - 2;
  const rows = createRows(crosses.length, size);
  const { re, im } = rows;
  crosses.forEach((cross, row) => {
    for (let bin = 1; bin < size / 2; bin++) {
      re[row * size + bin] = cross[2 * bin]!;
      im[row * size + bin] = cross[2 * bin + 1]!;
    }
  });
  inverseTransformRows(rows);
  for (let at = 0; at < re.length; at++)
    re[at] = ENVELOPE_HEADROOM * Math.sqrt(re[at]! * re[at]! + im[at]! * im[at]!);
  return crosses.map((_, row) => re.subarray(row * size, (row + 1) * size));
}

/** The highest point of a correlation on the upsampled grid. Only lags where the envelope leaves room for it are tried. */
function highest(
  cross: Float64Array,
  ceilings: Float32Array,
  lowest: number,
): { lag: number; correlation: number } {
  const size = ceilings.length;
  const candidates: number[] = [];
  for (let at = 0; at < size; at++) if (ceilings[at]! > lowest) candidates.push(at);
  let best = { lag: NaN, correlation: lowest };
  for (const at of candidates.sort((a, b) => ceilings[b]! - ceilings[a]!)) {
    if (ceilings[at]! <= best.correlation) break;
    for (let step = -(UPSAMPLE >> 1); step <= UPSAMPLE >> 1; step++) {
      const lag = (at > size / 2 ? at - size : at) + step / UPSAMPLE;
      const correlation = correlationAt(cross, lag);
      if (correlation > best.correlation) best = { lag, correlation };
    }
  }
  return best;
}

/** The published measurement: the lag, in fifths of a sample, at which two whole records correlate best. */
export function timePairs(
  records: readonly Float32Array[],
  pairs: readonly Pair[],
  minCorrelation: number,
): PairDelay[] {
  if (pairs.length === 0) return [];
  const spectra = centredCopies(records).map(normalisedSpectrum);
  const hopeful = pairs.filter(
    ([a, b]) => sumOfProducts(spectra[a]!.magnitude, spectra[b]!.magnitude) > minCorrelation,
  );
  const delays: PairDelay[] = [];
  for (let first = 0; first < hopeful.length; first += LANES) {
    const some = hopeful.slice(first, first + LANES);
    const crosses = some.map(([a, b]) => crossSpectrum(spectra[a]!.spectrum, spectra[b]!.spectrum));
    ceilingsOf(crosses).forEach((ceilings, at) => {
      const peak = highest(crosses[at]!, ceilings, minCorrelation);
      if (!Number.isNaN(peak.lag)) delays.push({ pair: some[at]!, ...peak });
    });
  }
  return delays;
}
