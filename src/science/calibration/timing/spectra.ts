// Spectra are those of `realSpectrum`: bins 0 to size / 2, interleaved. Lags are in samples.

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

export interface Correlation {
  /** Summed over the bins of one side: size / 2 times the sum over samples. */
  readonly value: number;
  readonly slope: number;
  /** Positive at a crest. */
  readonly sharpness: number;
}

/** The band-limited correlation and its derivatives, at any lag. */
export function correlationAt(cross: Float64Array, lag: number): Correlation {
  const step = radPerBinOf(cross);
  const [stepCos, stepSin] = [Math.cos(step * lag), Math.sin(step * lag)];
  let [cos, sin, value, slope, sharpness] = [1, 0, cross[0]! / 2, 0, 0];
  for (let bin = 1; 2 * bin < cross.length - 2; bin++) {
    const turned = cos * stepCos - sin * stepSin;
    sin = sin * stepCos + cos * stepSin;
    cos = turned;
    const real = cross[2 * bin]! * cos - cross[2 * bin + 1]! * sin;
    value += real;
    slope -= bin * (cross[2 * bin]! * sin + cross[2 * bin + 1]! * cos);
    sharpness += bin * bin * real;
  }
  return { value, slope: slope * step, sharpness: sharpness * step * step };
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
