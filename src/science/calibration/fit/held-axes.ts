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

/** Whether the timings would fit much better with the axes that `--fit` holds set free. */
export function doubtsHeldAxes(
  { problem, parameters: fitted }: Setup,
  layout: Layout,
  weighting: Weighting,
): boolean {
  const parameters = parametersOf(layout, [...new Set(fitted.all.map(({ channel }) => channel))], AXES);
  const freed = parameters.all.length - fitted.all.length;
  if (freed === 0 || parameters.all.length > MOST_UNKNOWNS) return false;
  const setup = { problem, parameters, priors: priorsOf(problem, parameters, 'default'), fewestPulses: [] };
  const { corrections } = stepFrom(setup, new Float64Array(parameters.all.length), weighting);
  const chiSquaredOf = (tried: Layout) => {
    const residuals = residualsOf(problem, tried, weighting);
    return weightedDot(weighting.weights, residuals, residuals);
  };
  const gain = chiSquaredOf(layout) - chiSquaredOf(corrected(parameters, corrections));
  return gain > freed + SIGNIFICANT_SIGMAS * Math.sqrt(2 * freed);
}
