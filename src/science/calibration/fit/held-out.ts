import type { BeforeAfter } from '@/api/calibration/types';
import { add, directionOf, norm, scale, separationDeg } from '../../geometry/vectors';
import type { Layout } from './model';
import { type Problem, type Sighting, usedSightings, withoutSightings } from './problem';
import { compare, tiltsOf, weightedDot } from './sighting';

const FOLDS = 5;
/** So few pulses are each left out on their own. */
const MOST_SINGLY = 8;
const MOST_STEPS = 12;
const SETTLED_RAD = 1e-4;
const LONGEST_STEP_RAD = 0.3;
/** A tilt that is measured this much worse than the other is one that the array cannot see. */
const BLIND_INFORMATION = 1e-6;

/** How far from its stated source a pulse's timings point. */
function pointingErrorDeg(
  problem: Problem,
  sighting: Sighting,
  layout: Layout,
  weights: Float64Array,
): number {
  let { wave } = sighting;
  for (let step = 0; step < MOST_STEPS; step++) {
    const comparison = compare(problem, { ...sighting, wave }, layout, weights);
    const tilts = tiltsOf(comparison, wave.towards);
    const blind = BLIND_INFORMATION * Math.max(...tilts.map(({ information }) => information));
    const turn = tilts
      .filter(({ information }) => information > blind)
      .map(({ axis, nsPerRad, information }) =>
        scale(axis, weightedDot(comparison.weights, nsPerRad, comparison.misfitNs) / information),
      )
      .reduce(add, [0, 0, 0]);
    const towards = add(wave.towards, scale(turn, Math.min(1, LONGEST_STEP_RAD / norm(turn))));
    wave = { ...wave, towards: scale(towards, 1 / norm(towards)) };
    if (norm(turn) < SETTLED_RAD) break;
  }
  return separationDeg(directionOf(wave.towards), directionOf(sighting.wave.towards));
}

export interface HeldOut {
  /** By pulse. Empty when there is only one. */
  readonly pointingErrorDeg: ReadonlyMap<number, BeforeAfter>;
  /** The result of each repeat. */
  readonly layouts: readonly Layout[];
}

/** Repeats the fit without each fifth of the pulses in turn, and points that fifth with the result. */
export function checkHeldOut(
  problem: Problem,
  weights: Float64Array,
  refit: (weights: Float64Array) => Layout,
): HeldOut {
  const sightings = usedSightings(problem, weights);
  const errors = new Map<number, BeforeAfter>();
  if (sightings.length < 2) return { pointingErrorDeg: errors, layouts: [] };
  const folds = sightings.length <= MOST_SINGLY ? sightings.length : FOLDS;
  const layouts = Array.from({ length: folds }, (_, fold) => {
    // The second term keeps sites that take turns from each falling wholly into one fold.
    const heldOut = sightings.filter((_sighting, at) => (at + Math.floor(at / folds)) % folds === fold);
    const layout = refit(withoutSightings(weights, heldOut));
    for (const sighting of heldOut) {
      errors.set(sighting.pulse, {
        before: pointingErrorDeg(problem, sighting, problem.survey, weights),
        after: pointingErrorDeg(problem, sighting, layout, weights),
      });
    }
    return layout;
  });
  return { pointingErrorDeg: errors, layouts };
}
