// The fit repeated with every axis free, against which what was held or assumed is checked.
import { AXES } from '@/api/calibration/types';
import type { Layout } from './model';
import type { Weighting } from './normal-equations';
import { corrected, MOST_UNKNOWNS, parametersOf } from './parameters';
import { priorsOf } from './priors';
import { residualsOf } from './residuals';
import { type Setup, stepFrom } from './step';

export interface FreeFit {
  /** Its parameters start at the fitted layout. */
  readonly setup: Setup;
  readonly residuals: Float64Array;
}

/** The residuals after one step from where a setup starts. */
export function refittedResiduals(setup: Setup, weighting: Weighting): Float64Array {
  const { corrections } = stepFrom(setup, new Float64Array(setup.priors.length), weighting);
  return residualsOf(setup.problem, corrected(setup.parameters, corrections), weighting);
}

/** Null if that has too many unknowns. */
export function fitFreely(
  { problem, parameters: fitted }: Setup,
  layout: Layout,
  weighting: Weighting,
): FreeFit | null {
  const parameters = parametersOf(layout, [...new Set(fitted.all.map(({ channel }) => channel))], AXES);
  if (parameters.all.length > MOST_UNKNOWNS) return null;
  const setup = { problem, parameters, priors: priorsOf(problem, parameters, 'default'), fewestPulses: [] };
  return { setup, residuals: refittedResiduals(setup, weighting) };
}
