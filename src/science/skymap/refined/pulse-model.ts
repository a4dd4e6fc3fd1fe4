// Every antenna hears one pulse s, times a gain of its own, in noise. All three are learnt from the event.
import { smoothed } from '../../signal/spectra';
import type { Segments } from './segments';

/** Spectra are smoothed over about this many independent values on either side. */
const SMOOTHING = 1;
/** Noise is taken to be at least this share of its highest level, so that empty bands get no weight. */
const NOISE_FLOOR = 0.1;

/** Sums over frequency are weighted by how much of each bin is pulse, over its noise. */
export interface PulseModel {
  /** Each member's gain as this event alone measures it, in the scale of the gains given. */
  readonly measuredGains: number[];
  readonly gainVariance: number;
  /** How the coherent power rises, per unit of gain, if a member's pulse is taken to come later. */
  readonly slopes: number[];
  readonly slopeVariance: number;
  /** How quickly a slope falls with that delay, per unit of gain: with the sum's own noise, and without. */
  readonly curvature: number;
  readonly pulseCurvature: number;
}

/** The squares of the gains sum to 1. */
export function modelPulse(segments: Segments, gains: readonly number[]): PulseModel {
  const { bins, radPerBin, re, im, redundancy } = segments;
  const { sumRe, sumIm, residual, noise } = coherentSum(segments, gains);
  const power = sumRe.map((part, bin) => part * part + sumIm[bin]! ** 2);
  const level = smoothed(power, Math.round(SMOOTHING * redundancy));
  const weights = noise.map((noisePower, bin) => Math.max(0, 1 - noisePower / level[bin]!) / noisePower || 0);
  const weighted = (term: (bin: number, rad: number) => number) =>
    weights.reduce((sum, weight, bin) => sum + weight * term(bin, bin * radPerBin), 0);
  const energy = weighted((bin) => power[bin]!);

  const measuredGains: number[] = [];
  const slopes: number[] = [];
  for (let row = 0; row < gains.length; row++) {
    let inPhase = 0;
    let slope = 0;
    for (let bin = 0, at = row * bins; bin < bins; bin++, at++) {
      inPhase += weights[bin]! * (sumRe[bin]! * re[at]! + sumIm[bin]! * im[at]!);
      slope += weights[bin]! * bin * (sumIm[bin]! * re[at]! - sumRe[bin]! * im[at]!);
    }
    measuredGains.push(inPhase / energy);
    slopes.push(slope * radPerBin);
  }
  // Errors use the residual as it is: smoothing would leak noise out of the band, and understate them.
  const scatter = (bin: number) => 0.5 * redundancy * weights[bin]! * power[bin]! * residual[bin]!;
  return {
    measuredGains,
    gainVariance: weighted(scatter) / energy ** 2,
    slopes,
    slopeVariance: weighted((bin, rad) => rad * rad * scatter(bin)),
    curvature: weighted((bin, rad) => rad * rad * power[bin]!),
    pulseCurvature: weighted((bin, rad) => rad * rad * (power[bin]! - residual[bin]!)),
  };
}

interface CoherentSum {
  readonly sumRe: Float64Array;
  readonly sumIm: Float64Array;
  /** What a member holds besides the sum: noise, and any way in which the members differ. */
  readonly residual: Float64Array;
  /** The residual, smoothed and floored, to weight by. */
  readonly noise: Float64Array;
}

function coherentSum({ bins, re, im, redundancy }: Segments, gains: readonly number[]): CoherentSum {
  const [sumRe, sumIm, total] = [new Float64Array(bins), new Float64Array(bins), new Float64Array(bins)];
  gains.forEach((gain, row) => {
    for (let bin = 0, at = row * bins; bin < bins; bin++, at++) {
      sumRe[bin]! += gain * re[at]!;
      sumIm[bin]! += gain * im[at]!;
      total[bin]! += re[at]! * re[at]! + im[at]! * im[at]!;
    }
  });
  const highestOf = (values: Float64Array) => values.reduce((most, value) => Math.max(most, value), 0);
  // Single precision leaves this much even where a simulation has no noise.
  const rounding = 1e-10 * highestOf(total);
  const residual = total.map((power, bin) =>
    Math.max((power - sumRe[bin]! ** 2 - sumIm[bin]! ** 2) / (gains.length - 1), rounding),
  );
  const noise = smoothed(residual, Math.round(redundancy * Math.max(SMOOTHING, 12 / gains.length)));
  const floor = NOISE_FLOOR * highestOf(noise);
  return { sumRe, sumIm, residual, noise: noise.map((power) => Math.max(power, floor)) };
}
