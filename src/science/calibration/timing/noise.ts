import { transformRows } from '../../signal/fast-fourier';
import { nextPowerOfTwo } from '../../signal/fourier';
import { median } from '../../fit/statistics';
import { scratchRows } from './scratch';

const SEGMENTS_PER_RECORD = 8;
const SEGMENT_SAMPLES = { fewest: 16, most: 256 };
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

const segmentRows = scratchRows();

function hann(size: number): Float32Array {
  const gain = Math.sqrt(8 / 3 / size);
  return new Float32Array(size).map((_, at) => gain * Math.sin((Math.PI * (at + 0.5)) / size) ** 2);
}

function energyOf(record: Float32Array, first: number, window: Float32Array): number {
  const length = Math.min(window.length, record.length - first);
  let energy = 0;
  for (let at = 0; at < length; at++) energy += (record[first + at]! * window[at]!) ** 2;
  return energy;
}

function copyWindowed(
  record: Float32Array,
  first: number,
  window: Float32Array,
  into: Float32Array,
  to: number,
): void {
  const length = Math.min(window.length, record.length - first);
  for (let at = 0; at < length; at++) into[to + at] = record[first + at]! * window[at]!;
}

/** Row 0 takes the loudest segment. The others take two quiet ones each, whose powers add over plus and minus a frequency. */
function noiseOf(record: Float32Array, window: Float32Array): Noise {
  const size = window.length;
  const starts = Array.from(
    { length: Math.max(1, Math.floor((2 * record.length) / size) - 1) },
    (_, at) => (at * size) / 2,
  );
  const energies = starts.map((first) => energyOf(record, first, window));
  const loudest = energies.reduce((a, b) => Math.max(a, b));
  const limit = LOUD_ENERGY * median(energies);
  const isQuiet = (at: number) => !(energies[at]! > limit);
  // The segment after a loud one holds the pulse's tail. The first of a run of quiet ones is kept only if it is all there is.
  const settled = starts.filter((_, at) => isQuiet(at) && isQuiet(at - 1));
  const quiet = settled.length > 0 ? settled : starts.filter((_, at) => isQuiet(at));

  const rows = segmentRows(1 + Math.ceil(quiet.length / 2), size);
  const { re, im } = rows;
  copyWindowed(record, starts[energies.indexOf(loudest)]!, window, re, 0);
  quiet.forEach((first, at) => copyWindowed(record, first, window, at % 2 ? im : re, (1 + (at >> 1)) * size));
  transformRows(rows);

  const density = new Float64Array(size / 2 + 1);
  const excess = new Float64Array(density.length);
  for (let bin = 0; bin < density.length; bin++) {
    const mirror = (size - bin) % size;
    let power = 0;
    for (let row = size; row < re.length; row += size) {
      power += re[row + bin]! ** 2 + im[row + bin]! ** 2 + re[row + mirror]! ** 2 + im[row + mirror]! ** 2;
    }
    density[bin] = power / 2 / quiet.length + QUIETEST_SHARE * loudest;
    excess[bin] = Math.max(0, re[bin]! ** 2 + im[bin]! ** 2 - CHANCE_POWER * density[bin]!);
  }
  return { density, excess };
}

/** Welch's estimate for each of some zero-mean records of one length, from the parts that hold no pulse. */
export function noisesOf(records: readonly Float32Array[]): Noise[] {
  const wanted = nextPowerOfTwo(records[0]!.length / SEGMENTS_PER_RECORD / Math.SQRT2);
  const window = hann(Math.min(Math.max(wanted, SEGMENT_SAMPLES.fewest), SEGMENT_SAMPLES.most));
  return records.map((record) => noiseOf(record, window));
}

/** A spectrum, times a gain, on another number of bins over the same frequencies. Fewer bins take means, so a line is not lost. */
export function resampled(values: Float64Array, bins: number, gain: number): Float64Array {
  const stride = (values.length - 1) / (bins - 1);
  const result = new Float64Array(bins);
  for (let bin = 0; bin < bins; bin++) {
    const centre = bin * stride;
    const reach = Math.max(1, stride);
    let [total, weights] = [0, 0];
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
