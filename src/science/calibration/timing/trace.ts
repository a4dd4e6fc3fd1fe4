import { nextPowerOfTwo, realSamples, realSpectrum } from '../../signal/fourier';
import { levelUnder, type Noise, noiseOf, resampled } from './noise';

/** A record with its excess noise filtered out, in units of the noise that lies under the pulse. */
export interface Trace {
  /** How many samples were recorded. The rest of `samples` is padding. */
  readonly count: number;
  readonly samples: Float64Array;
  readonly spectrum: Float64Array;
  /** Of the noise that is left, on bins of its own. */
  readonly density: Float64Array;
}

export function withoutMean(record: Float32Array): Float64Array {
  const samples = new Float64Array(record);
  let total = 0;
  for (let at = 0; at < samples.length; at++) total += samples[at]!;
  for (let at = 0; at < samples.length; at++) samples[at]! -= total / samples.length;
  return samples;
}

/** An estimate from a dozen segments strays this far above the truth by chance. */
const CHANCE_EXCESS = 2;

/**
 * Whitens only downwards: carriers and noisy bands are turned down, but quiet bands are never raised,
 * since real channels differ most where they hear least. The filter is real, so it moves no pulse.
 */
function traceOf(samples: Float64Array, { density }: Noise, pulsePower: Float64Array): Trace {
  const level = levelUnder(density, pulsePower);
  const gains = density.map((noise) => Math.sqrt(Math.min(1, (CHANCE_EXCESS * level) / noise) / level));
  const spectrum = realSpectrum(samples, nextPowerOfTwo(samples.length));
  const fine = resampled(gains, spectrum.length / 2);
  for (let at = 0; at < spectrum.length; at++) spectrum[at]! *= fine[at >> 1]!;
  return {
    count: samples.length,
    samples: realSamples(spectrum),
    spectrum,
    density: density.map((noise, bin) => noise * gains[bin]! ** 2),
  };
}

/** The records of one event and one polarisation, which are taken to hold the same pulse. */
export function tracesOf(records: readonly Float32Array[]): Trace[] {
  const centred = records.map(withoutMean);
  const noises = centred.map(noiseOf);
  const pulsePower = new Float64Array(noises[0]!.density.length);
  for (const { density, excess } of noises) {
    const scale = density.reduce((total, noise) => total + noise, 0);
    for (let bin = 0; bin < excess.length; bin++) pulsePower[bin]! += excess[bin]! / scale;
  }
  return centred.map((samples, at) => traceOf(samples, noises[at]!, pulsePower));
}
