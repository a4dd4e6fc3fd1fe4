import { nextPowerOfTwo, realSpectrum } from '../../signal/fourier';
import { median } from '../statistics';
import { powerOf } from './spectra';

const SEGMENTS_PER_RECORD = 8;
const SEGMENT_SAMPLES = { fewest: 16, most: 256 };
/** A segment with more than this many times the energy of the quieter ones holds a pulse. */
const LOUD_ENERGY = 2;
/** Noise is taken to be at least this share of the loudest segment's power, so that clean pulses can be weighed. */
const QUIETEST_SHARE = 1e-9;

/** Power per sample and frequency, from 0 to half the sampling rate: white noise gives its variance throughout. */
export interface Noise {
  readonly density: Float64Array;
  /** The same of the loudest part of the record, less what noise could explain. */
  readonly excess: Float64Array;
}

function hann(size: number): Float64Array {
  const gain = Math.sqrt(8 / 3 / size);
  return Float64Array.from({ length: size }, (_, at) => gain * Math.sin((Math.PI * (at + 0.5)) / size) ** 2);
}

const windows = new Map<number, Float64Array>();

/** Welch's estimate from the parts of a record that hold no pulse. Its mean must have been removed. */
export function noiseOf(samples: Float64Array): Noise {
  const wanted = nextPowerOfTwo(samples.length / SEGMENTS_PER_RECORD / Math.SQRT2);
  const size = Math.min(Math.max(wanted, SEGMENT_SAMPLES.fewest), SEGMENT_SAMPLES.most);
  if (!windows.has(size)) windows.set(size, hann(size));
  const window = windows.get(size)!;

  const segments: { power: Float64Array; energy: number }[] = [];
  const piece = new Float64Array(size);
  for (let first = 0; first === 0 || first + size <= samples.length; first += size / 2) {
    let energy = 0;
    for (let at = 0; at < size; at++) {
      piece[at] = (samples[first + at] ?? 0) * window[at]!;
      energy += piece[at]! ** 2;
    }
    segments.push({ power: powerOf(realSpectrum(piece, size)), energy });
  }
  const loudest = segments.reduce((a, b) => (b.energy > a.energy ? b : a));
  const limit = LOUD_ENERGY * median(segments.map(({ energy }) => energy));
  const quiet = segments.filter(({ energy }) => energy <= limit);
  const density = new Float64Array(size / 2 + 1).fill(QUIETEST_SHARE * loudest.energy);
  for (const { power } of quiet)
    for (let bin = 0; bin < density.length; bin++) density[bin]! += power[bin]! / quiet.length;
  return { density, excess: density.map((noise, bin) => Math.max(0, loudest.power[bin]! - 4 * noise)) };
}

/** A spectrum on another number of bins over the same frequencies. Fewer bins take means, so a line is not lost. */
export function resampled(values: Float64Array, bins: number): Float64Array {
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
    result[bin] = total / weights;
  }
  return result;
}

/** The noise density under the median part of the pulse's power. `pulsePower` is per bin, as the density is. */
export function levelUnder(density: Float64Array, pulsePower: Float64Array): number {
  const bins = [...density.keys()].sort((a, b) => density[a]! - density[b]!);
  let remaining = pulsePower.reduce((total, power) => total + power, 0) / 2;
  return density[bins.find((bin) => (remaining -= pulsePower[bin]!) < 0) ?? bins.at(-1)!]!;
}
