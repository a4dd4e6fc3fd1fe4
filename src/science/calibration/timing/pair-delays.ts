import type { Pair } from '../../geometry/pairs';
import { analyticSignal, nextPowerOfTwo, realSpectrum } from '../../signal/fourier';
import { centredCopies } from '../../signal/filters';
import { sum } from '../../fit/statistics';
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
  const size = 2 * nextPowerOfTwo(samples.length);
  const gain = Math.sqrt(2 / size / sum(samples.map((value) => value * value)));
  const spectrum = realSpectrum(samples, size).map((part) => part * gain);
  return { spectrum, magnitude: powerOf(spectrum).map(Math.sqrt) };
}

/** The highest point of a correlation on the upsampled grid. Only lags where the envelope leaves room for it are tried. */
function highest(cross: Float64Array, lowest: number): { lag: number; correlation: number } {
  const size = cross.length - 2;
  const power = powerOf(analyticSignal(cross));
  const ceilingAt = (at: number) => (ENVELOPE_HEADROOM * Math.sqrt(power[at]!) * size) / 2;
  const candidates: number[] = [];
  for (let at = 0; at < size; at++) if (ceilingAt(at) > lowest) candidates.push(at);
  let best = { lag: NaN, correlation: lowest };
  for (const at of candidates.sort((a, b) => power[b]! - power[a]!)) {
    if (ceilingAt(at) <= best.correlation) break;
    for (let step = -(UPSAMPLE >> 1); step <= UPSAMPLE >> 1; step++) {
      const lag = (at > size / 2 ? at - size : at) + step / UPSAMPLE;
      const correlation = correlationAt(cross, lag).value;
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
  return pairs.flatMap((pair) => {
    const [a, b] = [spectra[pair[0]]!, spectra[pair[1]]!];
    let ceiling = 0;
    for (let bin = 0; bin < a.magnitude.length; bin++) ceiling += a.magnitude[bin]! * b.magnitude[bin]!;
    if (ceiling <= minCorrelation) return [];
    const peak = highest(crossSpectrum(a.spectrum, b.spectrum), minCorrelation);
    return Number.isNaN(peak.lag) ? [] : [{ pair, ...peak }];
  });
}
