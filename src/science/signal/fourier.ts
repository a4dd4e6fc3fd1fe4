// Double-precision transforms on fft.js, for references and for paths where speed does not matter.
import FFT from 'fft.js';

const plans = new Map<number, FFT>();

function planFor(size: number): FFT {
  if (!plans.has(size)) plans.set(size, new FFT(size));
  return plans.get(size)!;
}

export function nextPowerOfTwo(atLeast: number): number {
  return 2 ** Math.ceil(Math.log2(Math.max(atLeast, 2)));
}

/** The transform of complex values, interleaved as real, imaginary. Their count is a power of two. */
export function transform(values: Float64Array): Float64Array {
  const spectrum = new Float64Array(values.length);
  planFor(values.length / 2).transform(spectrum, values);
  return spectrum;
}

/** The inverse of `transform`. */
function inverseTransform(spectrum: Float64Array): Float64Array {
  const values = new Float64Array(spectrum.length);
  planFor(spectrum.length / 2).inverseTransform(values, spectrum);
  return values;
}

/** Bins 0 to size / 2, interleaved, of real samples padded with zeros to `size`, a power of two. */
export function realSpectrum(samples: ArrayLike<number>, size: number): Float64Array {
  const padded = new Float64Array(size);
  padded.set(samples);
  const spectrum = new Float64Array(2 * size);
  planFor(size).realTransform(spectrum, padded);
  return spectrum.subarray(0, size + 2);
}

/**
 * The analytic signal, interleaved, of a `realSpectrum`: the real part is the waveform and the modulus
 * its envelope. `upsample` is a power of two.
 */
export function analyticSignal(spectrum: Float64Array, upsample = 1): Float64Array {
  const size = spectrum.length - 2;
  const oneSided = new Float64Array(2 * size * upsample);
  for (let at = 0; at < size + 2; at++) {
    oneSided[at] = spectrum[at]! * upsample * (at < 2 || at >= size ? 1 : 2);
  }
  return inverseTransform(oneSided);
}

/** The inverse of `realSpectrum`, with band-limited upsampling by a power of two. */
export function realSamples(spectrum: Float64Array, upsample = 1): Float64Array {
  const analytic = analyticSignal(spectrum, upsample);
  const samples = new Float64Array(analytic.length / 2);
  for (let at = 0; at < samples.length; at++) samples[at] = analytic[2 * at]!;
  return samples;
}

/** The `realSpectrum` of the same waveform, later by any number of samples. The shift is circular. */
export function delayed(spectrum: Float64Array, samples: number): Float64Array {
  const radPerBin = (-2 * Math.PI * samples) / (spectrum.length - 2);
  const [stepCos, stepSin] = [Math.cos(radPerBin), Math.sin(radPerBin)];
  const shifted = new Float64Array(spectrum.length);
  let cos = 1;
  let sin = 0;
  for (let at = 0; at < spectrum.length; at += 2) {
    shifted[at] = spectrum[at]! * cos - spectrum[at + 1]! * sin;
    shifted[at + 1] = spectrum[at]! * sin + spectrum[at + 1]! * cos;
    const nextCos = cos * stepCos - sin * stepSin;
    sin = cos * stepSin + sin * stepCos;
    cos = nextCos;
  }
  return shifted;
}
