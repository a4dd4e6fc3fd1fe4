import type { PolarisedSum } from '@/api/events/coherent-sum';
import type { CoherentSum } from './coherent-sum';

/** The pulse lasts while its power stays above a tenth of its peak, and well above the noise. */
const SHARE_OF_PEAK = 0.1;
const TIMES_THE_NOISE = 4;
/** A dip of fewer interpolated samples than this does not end it. */
const LONGEST_DIP = 24;
const LEAST_COVERAGE = 0.5;

/** Samples `from` up to, and without, `to`. */
export interface PulseWindow {
  readonly from: number;
  readonly peak: number;
  readonly to: number;
}

export function powerOf({ analytic, axis }: CoherentSum): Float64Array {
  const power = new Float64Array(axis.count);
  for (let at = 0; at < power.length; at++) power[at] = analytic[2 * at]! ** 2 + analytic[2 * at + 1]! ** 2;
  return power;
}

/**
 * The mean squared envelope of the noise, which is twice its variance. It comes from the median, which
 * a pulse and its ringing hardly move: that of Gaussian noise is ln 2 of the mean.
 */
export function noisePower(power: Float64Array, coverage: Float32Array, without?: PulseWindow): number {
  const quiet: number[] = [];
  for (let at = 0; at < power.length; at += 2) {
    const isPulse = without !== undefined && at >= without.from && at < without.to;
    if (!isPulse && coverage[at]! >= LEAST_COVERAGE) quiet.push(power[at]! / coverage[at]!);
  }
  return (Float64Array.from(quiet).sort()[quiet.length >> 1] ?? NaN) / Math.LN2;
}

export function pulseWindow(power: Float64Array, noise: number): PulseWindow {
  const peak = power.reduce((best, level, at) => (level > power[best]! ? at : best), 0);
  const threshold = Math.max(SHARE_OF_PEAK * power[peak]!, TIMES_THE_NOISE * noise || 0);
  const edge = (step: number) => {
    let last = peak;
    for (let at = peak; at >= 0 && at < power.length && Math.abs(at - last) < LONGEST_DIP; at += step) {
      if (power[at]! > threshold) last = at;
    }
    return last;
  };
  return { from: Math.max(edge(-1) - 4, 0), peak, to: Math.min(edge(1) + 5, power.length) };
}

type Pulse = Pick<PolarisedSum, 'waveform' | 'envelope' | 'peakTimeNs' | 'peakEnvelope' | 'noiseRms' | 'snr'>;

export function measurePulse(sum: CoherentSum): Pulse {
  const power = powerOf(sum);
  const window = pulseWindow(power, noisePower(power, sum.coverage));
  const noiseRms = Math.sqrt(noisePower(power, sum.coverage, window) / 2);
  const waveform = new Float32Array(power.length).map((_, at) => sum.analytic[2 * at]!);
  const swing = waveform.slice(window.from, window.to).sort();
  return {
    waveform,
    envelope: new Float32Array(power.map(Math.sqrt)),
    peakTimeNs: sum.axis.firstNs + window.peak * sum.axis.stepNs,
    peakEnvelope: Math.sqrt(power[window.peak]!),
    noiseRms: noiseRms > 0 ? noiseRms : null,
    snr: noiseRms > 0 ? (swing.at(-1)! - swing[0]!) / 2 / noiseRms : null,
  };
}
