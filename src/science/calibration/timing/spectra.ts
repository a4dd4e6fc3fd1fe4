// Spectra are those of `realSpectrum`: bins 0 to size / 2, interleaved. Lags are in samples.

import { type ComplexRows, createRows, inverseTransformRows, transformRows } from '../../signal/fast-fourier';

/** Of one row that has been transformed. */
export function spectrumAt({ size, re, im }: ComplexRows, row: number): Float64Array {
  const spectrum = new Float64Array(size + 2);
  for (let bin = 0; bin <= size / 2; bin++) {
    spectrum[2 * bin] = re[row * size + bin]!;
    spectrum[2 * bin + 1] = im[row * size + bin]!;
  }
  return spectrum;
}

/** `realSpectrum` in single precision, on the kernel. */
export function spectrumOf(samples: ArrayLike<number>, size: number): Float64Array {
  const rows = createRows(1, size);
  rows.re.set(samples);
  transformRows(rows);
  return spectrumAt(rows, 0);
}

/** Its inverse. */
export function waveformOf(spectrum: Float64Array): Float32Array {
  const size = spectrum.length - 2;
  const rows = createRows(1, size);
  for (let bin = 0; bin <= size / 2; bin++) {
    const gain = (bin === 0 || bin === size / 2 ? 1 : 2) / size;
    rows.re[bin] = gain * spectrum[2 * bin]!;
    rows.im[bin] = gain * spectrum[2 * bin + 1]!;
  }
  inverseTransformRows(rows);
  return rows.re;
}

export const radPerBinOf = (spectrum: Float64Array): number => (2 * Math.PI) / (spectrum.length - 2);

export function powerOf(spectrum: Float64Array): Float64Array {
  const power = new Float64Array(spectrum.length / 2);
  for (let bin = 0; bin < power.length; bin++)
    power[bin] = spectrum[2 * bin]! ** 2 + spectrum[2 * bin + 1]! ** 2;
  return power;
}

/** `a` times the conjugate of `b`: the spectrum of a correlation that peaks where `a` lags `b`. */
export function crossSpectrum(a: Float64Array, b: Float64Array): Float64Array {
  const cross = new Float64Array(a.length);
  for (let at = 0; at < a.length; at += 2) {
    cross[at] = a[at]! * b[at]! + a[at + 1]! * b[at + 1]!;
    cross[at + 1] = a[at + 1]! * b[at]! - a[at]! * b[at + 1]!;
  }
  return cross;
}

/** The band-limited correlation at any lag, summed over the bins of one side: size / 2 times the sum over samples. */
export function correlationAt(cross: Float64Array, lag: number): number {
  const stepCos = Math.cos(radPerBinOf(cross) * lag);
  const stepSin = Math.sin(radPerBinOf(cross) * lag);
  let value = cross[0]! / 2;
  for (let at = 2, cos = 1, sin = 0; at < cross.length - 2; at += 2) {
    const turned = cos * stepCos - sin * stepSin;
    sin = sin * stepCos + cos * stepSin;
    cos = turned;
    value += cross[at]! * cos - cross[at + 1]! * sin;
  }
  return value;
}

/** The middle of a spectrum's power, in radians per sample. */
export function meanFrequency(spectrum: Float64Array): number {
  const power = powerOf(spectrum);
  let [total, moment] = [0, 0];
  for (let bin = 0; bin < power.length; bin++) {
    total += power[bin]!;
    moment += bin * power[bin]!;
  }
  return (moment / total) * radPerBinOf(spectrum);
}
