// Spectra are those of `realSpectrum`: bins 0 to size / 2, interleaved. Lags are in samples.
import { analyticSignal } from '../../signal/fourier';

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

export interface EnvelopePeak {
  /** From 0 to the size: the correlation is circular. */
  readonly lag: number;
  /** Of the oscillation there: 0 if the two are alike, and ±π if one is upside down. */
  readonly phaseRad: number;
}

/** Where a correlation's envelope is highest. Unlike its crests, the envelope has one clear peak. */
export function envelopePeak(cross: Float64Array, radPerSample: number): EnvelopePeak {
  const analytic = analyticSignal(cross);
  const power = powerOf(analytic);
  let top = 0;
  for (let at = 1; at < power.length; at++) if (power[at]! > power[top]!) top = at;
  const [left, middle, right] = [-1, 0, 1].map((by) => Math.log(power.at((top + by) % power.length)!)) as [
    number,
    number,
    number,
  ];
  const offset = (left - right) / (2 * (left - 2 * middle + right)) || 0;
  const phaseRad = Math.atan2(analytic[2 * top + 1]!, analytic[2 * top]!) + offset * radPerSample;
  return { lag: top + offset, phaseRad: Math.atan2(Math.sin(phaseRad), Math.cos(phaseRad)) };
}
