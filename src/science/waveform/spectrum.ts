import type { Trace } from '@/api/events/frame';
import type { Sampling } from '@/api/events/types';
import { nextPowerOfTwo, realSpectrum } from '../signal/fourier';

/** A bin that a filter emptied is drawn this far below the strongest, and not at minus infinity. */
const FLOOR = 1e-12;

/** Adds the squared moduli of an interleaved spectrum to `power`, and gives `power` back. */
export function addPower(power: Float64Array, spectrum: Float64Array, weight: number): Float64Array {
  for (let bin = 0; bin < power.length; bin++) {
    power[bin]! += weight * (spectrum[2 * bin]! ** 2 + spectrum[2 * bin + 1]! ** 2);
  }
  return power;
}

/** Squared moduli as one-sided power density, in dB over 1 unit²/MHz. NaN where there is no power at all. */
export function toDecibels(power: Float64Array, { count, stepNs }: Omit<Sampling, 'firstNs'>): Float32Array {
  const perMhz = (2 * stepNs) / (1000 * count);
  const least = FLOOR * power.reduce((most, bin) => Math.max(most, bin), 0) || NaN;
  const decibels = new Float32Array(power.length);
  for (let bin = 0; bin < power.length; bin++) {
    decibels[bin] = 10 * Math.log10(perMhz * Math.max(power[bin]!, least));
  }
  return decibels;
}

/** The power density of a record without its mean, from 0 MHz to the Nyquist frequency. */
export function spectrumOf(samples: Float32Array, stepNs: number): Trace {
  const size = nextPowerOfTwo(samples.length);
  const power = addPower(new Float64Array(size / 2 + 1), realSpectrum(withoutMean(samples), size), 1);
  return {
    first: 0,
    step: 1000 / (size * stepNs),
    values: toDecibels(power, { count: samples.length, stepNs }),
  };
}

export function withoutMean(samples: Float32Array): Float64Array {
  const centred = new Float64Array(samples);
  let sum = 0;
  for (const sample of samples) sum += sample;
  for (let at = 0; at < centred.length; at++) centred[at]! -= sum / samples.length;
  return centred;
}
