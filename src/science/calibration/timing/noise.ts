import { median } from '../../fit/statistics';
import { reserveTransform } from '../../signal/fast-fourier';
import { nextPowerOfTwo } from '../../signal/fourier';
import { floatsAt, kernels, LANES, reserve, reserveCopy, withScratch } from '../../signal/kernels';

const SEGMENTS_PER_RECORD = 8;
export const SEGMENT_SAMPLES = { fewest: 16, most: 256 };
/** A segment with more than this many times the median energy holds a pulse. */
const LOUD_ENERGY = 2;
/** Noise is taken to be at least this share of the loudest segment's power, so that clean pulses can be weighed. */
const QUIETEST_SHARE = 1e-9;
/** One segment's power in a bin seldom exceeds its mean by more than this. */
const CHANCE_POWER = 4;

/** Power per sample and frequency, from 0 to half the sampling rate: white noise gives its variance throughout. */
export interface Noise {
  readonly density: Float64Array;
  /** The same of the loudest part of the record, less what noise could explain. */
  readonly excess: Float64Array;
}

function hann(size: number): Float32Array {
  const gain = Math.sqrt(8 / 3 / size);
  return new Float32Array(size).map((_, at) => gain * Math.sin((Math.PI * (at + 0.5)) / size) ** 2);
}

function addLane(totals: Float64Array, table: Float32Array, first: number, weight: number): void {
  for (let at = 0; at < totals.length; at++) totals[at]! += weight * table[first + LANES * at]!;
}

/** The segment after a loud one holds the pulse's tail. The first of a run of quiet ones is kept only if it is all there is. */
function quietSegments(energies: readonly number[]): number[] {
  const limit = LOUD_ENERGY * median(energies);
  const quiet: number[] = [];
  for (let segment = 0; segment < energies.length; segment++)
    if (!(energies[segment]! > limit)) quiet.push(segment);
  const settled = quiet.filter((segment, at) => segment === 0 || quiet[at - 1] === segment - 1);
  return settled.length > 0 ? settled : quiet;
}

/** From one lane of what `segmentPowers` wrote: per segment, its energy and then its power in each bin. */
function noiseOf(table: Float32Array, lane: number, bins: number): Noise {
  const stride = LANES * (1 + bins);
  const energies: number[] = [];
  for (let at = lane; at < table.length; at += stride) energies.push(table[at]!);
  const loudest = energies.reduce((a, b) => Math.max(a, b));
  const used = quietSegments(energies);
  const powersOf = (segment: number) => segment * stride + LANES + lane;
  const density = new Float64Array(bins).fill(QUIETEST_SHARE * loudest);

  for (const segment of used) addLane(density, table, powersOf(segment), 1 / used.length);
  const excess = new Float64Array(bins);
  addLane(excess, table, powersOf(energies.indexOf(loudest)), 1);
  for (let bin = 0; bin < bins; bin++) excess[bin] = Math.max(0, excess[bin]! - CHANCE_POWER * density[bin]!);
  return { density, excess };
}

/** Welch's estimate for records of `count` samples that `placeFourRows` has laid out, from the parts that hold no pulse. */
export function noisesOf(groups: readonly number[], records: number, count: number): Noise[] {
  const wanted = nextPowerOfTwo(count / SEGMENTS_PER_RECORD / Math.SQRT2);
  const size = Math.min(Math.max(wanted, SEGMENT_SAMPLES.fewest), SEGMENT_SAMPLES.most);
  const [segments, bins] = [Math.max(1, Math.floor((2 * count) / size) - 1), size / 2 + 1];
  return withScratch(() => {
    const [window, transform] = [reserveCopy(hann(size)), reserveTransform(size)];
    const values = LANES * segments * (1 + bins);
    const table = floatsAt(reserve(4 * values), values);
    return Array.from({ length: records }, (_, row) => {
      const lane = row % LANES;
      if (lane === 0)
        kernels.segmentPowers(groups[row / LANES]!, segments, window, table.byteOffset, ...transform);
      return noiseOf(table, lane, bins);
    });
  });
}

/** A spectrum, times a gain, on another number of bins over the same frequencies. Fewer bins take means, so a line is not lost. */
export function resampled(values: Float64Array, bins: number, gain: number): Float64Array {
  const stride = (values.length - 1) / (bins - 1);
  const result = new Float64Array(bins);
  for (let bin = 0; bin < bins; bin++) {
    const centre = bin * stride;
    const reach = Math.max(1, stride);
    let total = 0;
    let weights = 0;
    const last = Math.min(values.length - 1, Math.floor(centre + reach));
    for (let at = Math.max(0, Math.ceil(centre - reach)); at <= last; at++) {
      const weight = 1 - Math.abs(at - centre) / reach;
      total += weight * values[at]!;
      weights += weight;
    }
    result[bin] = (gain * total) / weights;
  }
  return result;
}

/** The noise density under the median part of the pulse's power. `pulsePower` is per bin, as the density is. */
export function levelUnder(density: Float64Array, pulsePower: Float64Array): number {
  const bins = [...density.keys()].sort((a, b) => density[a]! - density[b]!);
  let remaining = pulsePower.reduce((total, power) => total + power, 0) / 2;
  return density[bins.find((bin) => (remaining -= pulsePower[bin]!) < 0) ?? bins.at(-1)!]!;
}
