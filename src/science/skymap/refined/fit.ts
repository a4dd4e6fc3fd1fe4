// The last pass: the direction of most coherent power, off any grid, with its covariance.
import type { Direction, Vector } from '@/api/events/types';
import { add, directionOf, norm, RAD_PER_DEG, scale, unitVector } from '../../geometry/vectors';
import type { SkyRange } from '../grid';
import { type Antennas, lateness } from './aperture';
import type { Heard } from './event';
import { learnGains } from './gains';
import { clampToRange, type Peak } from './peaks';
import { modelPulse, type PulseModel } from './pulse-model';
import { advance, cutSegments, type Segments, type Window } from './segments';

/** Two angles and a time, which any three arrivals fit. */
export const UNKNOWNS = 3;
const ITERATIONS = 8;
/** The gains are learnt once the first steps have aligned the pulse. */
const LEARN_GAINS_AT = 2;
/** A step may change the phases by this much, in radians rms, and the direction by this much. */
const LONGEST_STEP = { phaseRad: 0.5, angleRad: 0.05 };
/** What is known of an angle before any data. It keeps a direction that delays cannot fix finite. */
const PRIOR_RAD = Math.PI / Math.sqrt(3);
/** Timing residuals this many sigma above what noise explains widen the errors, or show that the model is wrong. */
const MISFIT_SIGMAS = { widening: 2, certain: 4 };

export interface Fit {
  readonly direction: Direction;
  /** One standard deviation on the sky, along theta and across it. */
  readonly thetaErrorRad: number;
  readonly acrossErrorRad: number;
  /** Whether the timing residuals are more than noise explains. The errors then include them. */
  readonly isMisfit: boolean;
  readonly isAtEdge: boolean;
  /** Aligned for the fitted direction. */
  readonly segments: Segments;
}

/** The symmetric matrix [[along, mixed], [mixed, across]]. */
interface Lever {
  readonly along: number;
  readonly mixed: number;
  readonly across: number;
}

export function fitDirection(heard: Heard, peak: Peak, window: Window, range: SkyRange): Fit {
  const { antennas, signals } = heard;
  const { members, weights: assumed } = peak.aperture;
  const latenessToward = (direction: Direction) => {
    const towards = unitVector(direction);
    const atAnchor = lateness(peak.aperture.anchor, towards, antennas.distance);
    return members.map((member) => lateness(antennas.points[member]!, towards, antennas.distance) - atAnchor);
  };
  const segments = cutSegments(heard, members, window, unitVector(peak.direction));
  let { direction } = peak;
  let gains = assumed;
  let isAtEdge = false;
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    if (iteration === LEARN_GAINS_AT) gains = learnGains(assumed, modelPulse(segments, assumed));
    const step = newtonStep(
      leversOf(antennas, members, gains, direction),
      gains,
      modelPulse(segments, gains),
      signals.band.rmsRad,
    );
    const free = moved(direction, step);
    const next = clampToRange(free, range);
    isAtEdge = norm(add(unitVector(free), scale(unitVector(next), -1))) > 1e-9;
    const before = latenessToward(direction);
    advance(
      segments,
      latenessToward(next).map((after, at) => after - before[at]!),
    );
    direction = next;
  }
  return {
    direction,
    isAtEdge,
    segments,
    ...errorsOf(leversOf(antennas, members, gains, direction), gains, modelPulse(segments, gains)),
  };
}

/** Unit vectors on the sky: towards rising theta, and towards rising phi. */
function tangents({ phiDeg, thetaDeg }: Direction): [Vector, Vector] {
  return [unitVector({ phiDeg, thetaDeg: thetaDeg + 90 }), unitVector({ phiDeg: phiDeg + 90, thetaDeg: 90 })];
}

function moved(direction: Direction, [alongRad, acrossRad]: readonly [number, number]): Direction {
  const [along, across] = tangents(direction);
  return directionOf(add(unitVector(direction), add(scale(along, alongRad), scale(across, acrossRad))));
}

/** How each member's delay changes per radian along each tangent, less the change common to all. */
function leversOf(
  { points, distance }: Antennas,
  members: readonly number[],
  gains: readonly number[],
  direction: Direction,
): [number[], number[]] {
  const towards = unitVector(direction);
  const nudgeRad = 1e-4;
  return tangents(direction).map((tangent) => {
    const [ahead, behind] = [add(towards, scale(tangent, nudgeRad)), add(towards, scale(tangent, -nudgeRad))];
    const rates = members.map(
      (member) =>
        (lateness(points[member]!, ahead, distance) - lateness(points[member]!, behind, distance)) /
        (2 * nudgeRad),
    );
    const common = rates.reduce((sum, rate, at) => sum + gains[at]! ** 2 * rate, 0);
    return rates.map((rate) => rate - common);
  }) as [number[], number[]];
}

function momentOf([along, across]: [number[], number[]], gains: readonly number[], prior: number): Lever {
  const moment = (a: number[], b: number[]) =>
    gains.reduce((sum, gain, at) => sum + gain * gain * a[at]! * b[at]!, 0);
  return {
    along: moment(along, along) + prior,
    mixed: moment(along, across),
    across: moment(across, across) + prior,
  };
}

function inverse({ along, mixed, across }: Lever): Lever {
  const determinant = along * across - mixed * mixed;
  return { along: across / determinant, mixed: -mixed / determinant, across: along / determinant };
}

/** The variance of one member's delay, times its gain squared. */
function delayVariance({ slopeVariance, pulseCurvature }: PulseModel): number {
  return pulseCurvature > 0 ? Math.max(slopeVariance / pulseCurvature ** 2, 1e-10) : 1e10;
}

function newtonStep(
  levers: [number[], number[]],
  gains: readonly number[],
  model: PulseModel,
  radPerSample: number,
): [number, number] {
  const moment = momentOf(levers, gains, delayVariance(model) / PRIOR_RAD ** 2);
  const { along, mixed, across } = inverse(moment);
  const [pullAlong, pullAcross] = levers.map(
    (rates) =>
      rates.reduce((sum, rate, at) => sum + rate * gains[at]! * model.slopes[at]!, 0) / model.curvature || 0,
  ) as [number, number];
  const [a, b] = [along * pullAlong + mixed * pullAcross, mixed * pullAlong + across * pullAcross];
  const phaseRad =
    radPerSample * Math.sqrt(moment.along * a * a + 2 * moment.mixed * a * b + moment.across * b * b);
  const shortening = Math.max(1, phaseRad / LONGEST_STEP.phaseRad, Math.hypot(a, b) / LONGEST_STEP.angleRad);
  return [a / shortening || 0, b / shortening || 0];
}

function errorsOf(
  levers: [number[], number[]],
  gains: readonly number[],
  model: PulseModel,
): Pick<Fit, 'thetaErrorRad' | 'acrossErrorRad' | 'isMisfit'> {
  const freedoms = gains.filter((gain) => gain > 0).length - UNKNOWNS;
  const reducedChiSquare =
    model.slopes.reduce((sum, slope, at) => (gains[at]! > 0 ? sum + slope * slope : sum), 0) /
    (model.slopeVariance * freedoms);
  // The cube root of a reduced chi-square is near normal.
  const sigmas = freedoms > 0 ? (Math.cbrt(reducedChiSquare) - 1) / Math.sqrt(2 / (9 * freedoms)) : 0;
  const variance = delayVariance(model) * (sigmas > MISFIT_SIGMAS.widening ? reducedChiSquare : 1);
  const { along, across } = inverse(momentOf(levers, gains, variance / PRIOR_RAD ** 2));
  const bounded = (part: number) => Math.min(Math.sqrt(variance * part), PRIOR_RAD) || PRIOR_RAD;
  return {
    thetaErrorRad: bounded(along),
    acrossErrorRad: bounded(across),
    isMisfit: sigmas > MISFIT_SIGMAS.certain,
  };
}

/** The errors in degrees of each coordinate. Near a pole, phi means little. */
export function coordinateErrorsDeg({ direction, thetaErrorRad, acrossErrorRad }: Fit): {
  phiError: number;
  thetaError: number;
} {
  const phiErrorRad = Math.min(acrossErrorRad / Math.sin(direction.thetaDeg * RAD_PER_DEG), PRIOR_RAD);
  return {
    phiError: phiErrorRad / RAD_PER_DEG,
    thetaError: Math.min(thetaErrorRad, PRIOR_RAD / 2) / RAD_PER_DEG,
  };
}
