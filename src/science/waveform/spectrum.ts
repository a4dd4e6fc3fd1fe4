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

/** The power density of each row of (channel, sample), without its mean, from 0 to the Nyquist frequency. */
export function channelSpectra(
  samples: Float32Array,
  sampling: Sampling,
): { readonly bins: number; readonly stepMhz: number; readonly powerDb: Float32Array } {
  const size = nextPowerOfTwo(sampling.count);
  const [bins, channels] = [size / 2 + 1, samples.length / sampling.count];
  const powerDb = new Float32Array(channels * bins);
  for (let channel = 0; channel < channels; channel++) {
    const record = samples.subarray(channel * sampling.count, (channel + 1) * sampling.count);
    const spectrum = realSpectrum(withoutMean(record), size);
    powerDb.set(toDecibels(addPower(new Float64Array(bins), spectrum, 1), sampling), channel * bins);
  }
  return { bins, stepMhz: 1000 / (size * sampling.stepNs), powerDb };
}

export function withoutMean(samples: Float32Array): Float64Array {
  const centred = new Float64Array(samples);
  let sum = 0;
  for (const sample of samples) sum += sample;
  for (let at = 0; at < centred.length; at++) centred[at]! -= sum / samples.length;
  return centred;
}
