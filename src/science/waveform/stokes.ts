import type { Stokes } from '@/api/events/coherent-sum';
import { RAD_PER_DEG } from '../geometry/vectors';
import type { CoherentSum } from './coherent-sum';
import { noisePower, powerOf, pulseWindow, type PulseWindow } from './pulse';

/** Noise alone lifts the intensity this far above its mean in about one record of a thousand. */
const LEAST_PEAK_OVER_NOISE = 9;
const MOST_NOISE_TRIALS = 64;
/** An angle less certain than this is that of the noise: the pulse is circular or unpolarised. */
const WORST_ANGLE_ERROR_DEG = 20;

type Parameters = readonly [i: number, q: number, u: number, v: number];

/** Means over the window. With `noiseAt`, the stretch of the record that starts there is added to it. */
function parametersIn(h: Float64Array, v: Float64Array, window: PulseWindow, noiseAt?: number): Parameters {
  const sample = (signal: Float64Array, at: number) =>
    signal[at]! + (noiseAt === undefined ? 0 : signal[at + 2 * (noiseAt - window.from)]!);
  let [hh, vv, real, imaginary] = [0, 0, 0, 0];
  for (let at = 2 * window.from; at < 2 * window.to; at += 2) {
    const [hRe, hIm, vRe, vIm] = [sample(h, at), sample(h, at + 1), sample(v, at), sample(v, at + 1)];
    hh += hRe ** 2 + hIm ** 2;
    vv += vRe ** 2 + vIm ** 2;
    real += hRe * vRe + hIm * vIm;
    imaginary += hIm * vRe - hRe * vIm;
  }
  const count = window.to - window.from;
  return [(hh + vv) / count, (hh - vv) / count, (2 * real) / count, (2 * imaginary) / count];
}

/** Where stretches as long as the pulse start, clear of it and recorded by nearly every channel. */
function quietStarts({ coverage }: CoherentSum, { from, to }: PulseWindow): number[] {
  const length = to - from;
  const starts: number[] = [];
  const stride = Math.max(length >> 1, Math.ceil(coverage.length / MOST_NOISE_TRIALS));
  for (let at = 0; at + length <= coverage.length; at += stride) {
    const isClear = at + length <= from || at >= to + length;
    if (isClear && Math.min(coverage[at]!, coverage[at + length - 1]!) > 0.7) starts.push(at);
  }
  return starts;
}

/**
 * The Stokes parameters of the pulse in two sums on one axis, less those of the noise, or null if no
 * pulse stands out. Q = |h|² - |v|² and U + iV = 2 h v*, so V is positive when h leads. The angle's
 * error is its scatter when the record's own noise is added to the pulse.
 */
export function stokesOf(h: CoherentSum, v: CoherentSum): Stokes | null {
  const [powerH, powerV] = [powerOf(h), powerOf(v)];
  const intensity = powerH.map((power, at) => power + powerV[at]!);
  const noise = (without?: PulseWindow) =>
    [noisePower(powerH, h.coverage, without), noisePower(powerV, v.coverage, without)] as const;
  const [roughH, roughV] = noise();
  const window = pulseWindow(intensity, roughH + roughV);
  const [noiseH, noiseV] = noise(window);
  if (!(intensity[window.peak]! > LEAST_PEAK_OVER_NOISE * (noiseH + noiseV))) return null;

  const [total, difference, u, circular] = parametersIn(h.analytic, v.analytic, window);
  const [i, q] = [total - noiseH - noiseV, difference - noiseH + noiseV];
  const turnsRad = quietStarts(h, window).map((noiseAt) => {
    const [, noisyDifference, noisyU] = parametersIn(h.analytic, v.analytic, window, noiseAt);
    const noisyQ = noisyDifference - 2 * (noiseH - noiseV);
    return Math.atan2(noisyU * q - noisyQ * u, noisyQ * q + noisyU * u) / 2;
  });
  const errorDeg = Math.hypot(...turnsRad) / Math.sqrt(turnsRad.length) / RAD_PER_DEG;
  const hasAngle = !(errorDeg > WORST_ANGLE_ERROR_DEG);
  return {
    i,
    q,
    u,
    v: circular,
    linearFraction: Math.min(Math.hypot(q, u) / i, 1),
    circularFraction: Math.max(-1, Math.min(circular / i, 1)),
    angle: hasAngle ? Math.atan2(u, q) / 2 / RAD_PER_DEG : null,
    angleError: hasAngle && turnsRad.length > 0 ? errorDeg : null,
    fromNs: h.axis.firstNs + window.from * h.axis.stepNs,
    toNs: h.axis.firstNs + (window.to - 1) * h.axis.stepNs,
  };
}
