import type { Axis } from '@/api/calibration/types';
import { counted } from '@/api/words';
import { directionOf, separationDeg } from '../../geometry/vectors';
import { median, robustSigma } from '../../fit/statistics';
import { isPositionAxis, type Parameter } from './parameters';
import { type Problem, reachNs, usedSightings } from './problem';

/** Why a problem has no answer that can be trusted. The message starts in lower case, after the data's name. */
export class Refusal extends Error {}

const SAME_DIRECTION_DEG = 1;
const ONLY_DELAYS = 'or fit only the cable delays with --fit delay';

export function refuseTooFew(problem: Problem, weights: Float64Array, fewest: number): void {
  if (weights.some((weight) => weight > 0)) return;
  const events = counted(problem.sightings.length, problem.hasArrivals ? 'usable event' : 'source');
  throw new Refusal(
    `too few events to calibrate: each antenna needs at least ${fewest} good pulses for this fit, and no two have ` +
      `that many among the ${events}. Add events, or ask less with --fit.`,
  );
}

export function refuseOneDirection(problem: Problem, weights: Float64Array, axes: readonly Axis[]): void {
  const directions = usedSightings(problem, weights).map(({ wave }) => directionOf(wave.towards));
  const [first] = directions;
  if (!first || !axes.some(isPositionAxis)) return;
  if (directions.some((direction) => separationDeg(first, direction) > SAME_DIRECTION_DEG)) return;
  throw new Refusal(
    `every usable pulse comes from a single direction (phi ${first.phiDeg.toFixed(1)}°, theta ${first.thetaDeg.toFixed(1)}°), ` +
      `which cannot fix positions. Add pulses from other directions, ${ONLY_DELAYS}.`,
  );
}

export function refuseAlikeDirections(
  parameters: readonly Parameter[],
  undetermined: readonly boolean[],
): void {
  const positions = parameters.filter(({ axis }) => isPositionAxis(axis));
  if (positions.length === 0 || positions.some(({ index }) => !undetermined[index])) return;
  throw new Refusal(
    'too few events, or directions too alike, to fix any position. ' +
      `Add events from other azimuths and elevations, ${ONLY_DELAYS}.`,
  );
}

/** Residuals above both of these are a wrong model, not noise: in sigmas, and as a share of the delays themselves. */
const WRONG_MODEL = { sigmas: 10, share: 0.1 };

/** A complaint if the timings do not follow their stated sources even after the fit. */
export function wrongModel(problem: Problem, residuals: Float64Array, eligible: Float64Array): string | null {
  const spansNs = problem.sightings.map((sighting) => reachNs(problem, sighting));
  const counts = (_: number, row: number) => eligible[row]! > 0;
  const scatterNs = robustSigma(residuals.filter(counts));
  const isNoise = scatterNs <= WRONG_MODEL.sigmas * median(problem.sigmaNs.filter(counts));
  if (isNoise || scatterNs <= WRONG_MODEL.share * median(spansNs)) return null;
  return (
    `the timings do not match the stated sources: they still scatter by ${scatterNs.toPrecision(2)} ns after the fit. ` +
    'Check the sources, which events are selected, the channel map and the refractive index, and that --fit frees what is wrong.'
  );
}
