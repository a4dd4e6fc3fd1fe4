import type { Pointing, Track } from '@/api/holography/observation';
import { lowerBound, medianSpacing, unwrapNear } from './series';
import { astrohackCursor, type TimeAxis } from './time-axis';

/** A hole of more than this many pointing intervals is a gap. */
const GAP_INTERVALS = 2.5;
/** A dish may have done anything in a gap longer than this. */
export const LONGEST_BRIDGED_GAP_S = 10;
const FWHM_PER_SIGMA = 2 * Math.sqrt(2 * Math.LN2);
/** In full widths; the weight there is below 1e-38. */
const GAUSSIAN_REACH = 4;

/** A weighted sum of consecutive samples of a series. With no weights, the value is not known. */
export interface Blend {
  readonly first: number;
  readonly weights: readonly number[];
}

const UNKNOWN: Blend = { first: 0, weights: [] };

export function normalised({ first, weights }: Blend): Blend {
  const sum = weights.reduce((total, weight) => total + weight, 0);
  return sum > 0 ? { first, weights: weights.map((weight) => weight / sum) } : UNKNOWN;
}

const evenly = (first: number, end: number): Blend => ({
  first,
  weights: new Array<number>(end - first).fill(1 / (end - first)),
});

function gaussian(
  times: Float64Array,
  centre: number,
  widthS: number,
  round = (widths: number) => widths,
): Blend {
  const first = lowerBound(times, centre - GAUSSIAN_REACH * widthS);
  const near = times.subarray(first, lowerBound(times, centre + GAUSSIAN_REACH * widthS));
  return {
    first,
    weights: Array.from(near, (time) => Math.exp(-((FWHM_PER_SIGMA * round((time - centre) / widthS)) ** 2))),
  };
}

function blendPairs(pairs: Float64Array, blends: readonly Blend[], unwrapsAzimuth: boolean): Float64Array {
  const blended = new Float64Array(2 * blends.length);
  blends.forEach(({ first, weights }, at) => {
    let x = weights.length > 0 ? 0 : NaN;
    let y = x;
    let nearRad: number | undefined;
    for (let step = 0; step < weights.length; step++) {
      const weight = weights[step]!;
      if (weight === 0) continue;
      const along = pairs[2 * (first + step)]!;
      x += weight * (unwrapsAzimuth ? unwrapNear(along, (nearRad ??= along)) : along);
      y += weight * pairs[2 * (first + step) + 1]!;
    }
    blended[2 * at] = x;
    blended[2 * at + 1] = y;
  });
  return blended;
}

export function blendPointing(
  pointing: Pointing,
  blends: readonly Blend[],
  unwrapsAzimuth: boolean,
): Pointing {
  return {
    lm: blendPairs(pointing.lm, blends, false),
    offset: blendPairs(pointing.offset, blends, false),
    encoder: blendPairs(pointing.encoder, blends, unwrapsAzimuth),
    target: blendPairs(pointing.target, blends, unwrapsAzimuth),
  };
}

export interface Resampled {
  readonly blends: readonly Blend[];
  /** Slots that fall in a gap of the pointing, and were given a direction all the same. */
  readonly bridged: number;
}

/** Each integration takes the mean of the pointing within it, or else the line between its neighbours. */
export function ontoIntegrations({ time }: Track, axis: TimeAxis, isGaussian: boolean): Resampled {
  const spacingS = medianSpacing(time) || 0;
  let bridged = 0;
  const blends = Array.from(axis.slotTimes, (centre, slot): Blend => {
    const widthS = axis.slotWidthsS[slot]!;
    const after = lowerBound(time, centre - widthS / 2);
    const end = lowerBound(time, centre + widthS / 2);
    if (end > after) return isGaussian ? normalised(gaussian(time, centre, widthS)) : evenly(after, end);
    if (after === 0 || after === time.length) {
      const edge = Math.min(after, time.length - 1);
      return Math.abs(time[edge]! - centre) <= spacingS ? evenly(edge, edge + 1) : UNKNOWN;
    }
    const holeS = time[after]! - time[after - 1]!;
    if (holeS > GAP_INTERVALS * spacingS) {
      if (holeS > LONGEST_BRIDGED_GAP_S) return UNKNOWN;
      bridged++;
    }
    const share = (centre - time[after - 1]!) / holeS;
    return { first: after - 1, weights: [1 - share, share] };
  });
  return { blends, bridged };
}

function astrohackMeans(times: Float64Array, centres: Float64Array, binS: number): Blend[] {
  const cursor = astrohackCursor(centres, binS);
  const members = Array.from(centres, () => ({ first: -1, weights: [] as number[] }));
  times.forEach((time, sample) => {
    const bin = members[cursor.slotOf(time)];
    if (!bin) return;
    if (bin.first < 0) bin.first = sample;
    while (bin.first + bin.weights.length < sample) bin.weights.push(0);
    bin.weights.push(1);
  });
  return members.map(normalised);
}

/** astrohack's way. If any bin has no pointing, it takes Gaussian sums for all, and forgets to divide them. */
export function ontoAstrohackBins(
  { time }: Track,
  { slotTimes, binS }: TimeAxis,
  isGaussian: boolean,
): Resampled {
  const stepS = medianSpacing(slotTimes) || binS;
  const spacingS = medianSpacing(time) || 0;
  // It looks its weights up in a table with a hundred entries to a bin.
  const tabulated = (widths: number) => Math.round(100 * widths) / 100;
  const sums = () => Array.from(slotTimes, (centre) => gaussian(time, centre, stepS, tabulated));
  if (isGaussian) return { blends: sums().map(normalised), bridged: 0 };
  if (spacingS >= stepS) {
    const ends = time.map((sampleTime) => sampleTime + spacingS / 2);
    const samples = Array.from(slotTimes, (centre) => Math.min(lowerBound(ends, centre), time.length - 1));
    return { blends: samples.map((sample) => evenly(sample, sample + 1)), bridged: 0 };
  }
  const means = astrohackMeans(time, slotTimes, stepS);
  const bridged = means.filter(({ weights }) => weights.length === 0).length;
  return { blends: bridged > 0 ? sums() : means, bridged };
}
