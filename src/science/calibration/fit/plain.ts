import type { Axis } from '@/api/calibration/types';
import { checkHeldOut } from './held-out';
import type { Layout } from './model';
import { type FitOptions, NOT_FITTED, type Outcome } from './outcome';
import { corrected, parametersOf } from './parameters';
import type { Problem } from './problem';
import { refuseAlikeDirections, Refusal, refuseOneDirection } from './refusals';
import { converge, type Setup, stepFrom } from './step';
import { undeterminedOf } from './uncertainty';

/** A pass along phi follows the tangent at its start, so the minimum on the arc takes more than one. */
const ARC_PASSES = 3;

/** The published method: unweighted squares, minimised once along each axis in turn. It gives no errors. */
export function fitPlain(problem: Problem, { axes, fixed }: FitOptions): Outcome {
  const weights = problem.ns.map(() => 1);
  const free = problem.channels.filter((channel) => !fixed.has(channel));
  const setupOf = (start: Layout, fitted: FitOptions['axes']): Setup => {
    const parameters = parametersOf(start, free, fitted);
    return {
      problem,
      parameters,
      priors: new Float64Array(parameters.all.length).fill(Infinity),
      fewestPulses: [],
    };
  };

  const passes = axes.flatMap((axis) => Array<Axis>(axis === 'phi' ? ARC_PASSES : 1).fill(axis));
  const minimise = (kept: Float64Array): Layout =>
    passes.reduce((layout, axis) => {
      const setup = setupOf(layout, [axis]);
      const step = converge(setup, new Float64Array(free.length), { weights: kept, wobbleRad: 0 });
      return corrected(setup.parameters, step.corrections);
    }, problem.survey);

  if (problem.sightings.length < axes.length) {
    throw new Refusal(
      `too few events to calibrate: this fit needs at least ${axes.length}. Add events, or ask less with --fit.`,
    );
  }
  refuseOneDirection(problem, weights, axes);
  // One axis at a time always finds an answer; only all together show whether it means anything.
  const joint = setupOf(problem.survey, axes);
  const together = stepFrom(joint, new Float64Array(joint.priors.length), { weights, wobbleRad: 0 });
  const undetermined = undeterminedOf(together);
  refuseAlikeDirections(joint.parameters.all, undetermined);

  return {
    layout: minimise(weights),
    weighting: { weights, wobbleRad: 0 },
    uncertainties: joint.parameters.byChannel.map((own) => ({
      ...NOT_FITTED,
      undetermined: own.filter(({ index }) => undetermined[index]).map(({ axis }) => axis),
    })),
    clusters: together.clusters,
    scatter: {
      degreesOfFreedom: weights.length - undetermined.length + together.held,
      widening: 1,
      seesSystematics: true,
    },
    heldOut: checkHeldOut(problem, weights, minimise),
    doubtsHeld: false,
    apparentDistanceM: null,
    wrongSources: new Set(),
    inconsistent: new Set(),
  };
}
