import { AXES } from '@/api/calibration/types';
import type { Layout } from './model';
import type { Weighting } from './normal-equations';
import { corrected, MOST_UNKNOWNS, parametersOf } from './parameters';
import { priorsOf } from './priors';
import { residualsOf } from './residuals';
import { weightedDot } from './sighting';
import { type Setup, stepFrom } from './step';

/** How far, in its own sigmas, the gain in chi-squared must exceed what more unknowns give by chance. */
const SIGNIFICANT_SIGMAS = 6;

/** The same channels with every axis free, starting from a fitted layout. Null if that has too many unknowns. */
export function withAllAxes({ problem, parameters: fitted }: Setup, layout: Layout): Setup | null {
  const parameters = parametersOf(layout, [...new Set(fitted.all.map(({ channel }) => channel))], AXES);
  if (parameters.all.length > MOST_UNKNOWNS) return null;
  return { problem, parameters, priors: priorsOf(problem, parameters, 'default'), fewestPulses: [] };
}

/** The residuals after one step from where a setup starts. */
export function refittedResiduals(setup: Setup, weighting: Weighting): Float64Array {
  const { corrections } = stepFrom(setup, new Float64Array(setup.priors.length), weighting);
  return residualsOf(setup.problem, corrected(setup.parameters, corrections), weighting);
}

/** Whether the timings would fit much better with the axes that `--fit` holds set free. */
export function doubtsHeldAxes(fitted: Setup, layout: Layout, weighting: Weighting): boolean {
  const free = withAllAxes(fitted, layout);
  const freed = free ? free.priors.length - fitted.priors.length : 0;
  if (!free || freed === 0) return false;
  const chiSquaredOf = (residuals: Float64Array) => weightedDot(weighting.weights, residuals, residuals);
  const gain =
    chiSquaredOf(residualsOf(fitted.problem, layout, weighting)) -
    chiSquaredOf(refittedResiduals(free, weighting));
  return gain > freed + SIGNIFICANT_SIGMAS * Math.sqrt(2 * freed);
}
