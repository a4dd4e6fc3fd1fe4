import type { FreeFit } from './free-fit';
import type { Weighting } from './normal-equations';
import { residualsOf } from './residuals';
import { weightedDot } from './sighting';
import type { Setup } from './step';

/** How far, in its own sigmas, the gain in chi-squared must exceed what more unknowns give by chance. */
const SIGNIFICANT_SIGMAS = 6;

/** Whether the timings would fit much better with the axes that `--fit` holds set free. */
export function doubtsHeldAxes(fitted: Setup, free: FreeFit, weighting: Weighting): boolean {
  const { problem, parameters } = free.setup;
  const freed = parameters.all.length - fitted.parameters.all.length;
  if (freed === 0) return false;
  const chiSquaredOf = (residuals: Float64Array) => weightedDot(weighting.weights, residuals, residuals);
  const gain = chiSquaredOf(residualsOf(problem, parameters.start, weighting)) - chiSquaredOf(free.residuals);
  return gain > freed + SIGNIFICANT_SIGMAS * Math.sqrt(2 * freed);
}
