import { fitFreely } from './free-fit';
import { doubtsHeldAxes } from './held-axes';
import { checkHeldOut } from './held-out';
import { apparentDistanceM } from './nearness';
import type { Weighting } from './normal-equations';
import { type FitOptions, NOT_FITTED, type Outcome } from './outcome';
import { corrected, parametersOf } from './parameters';
import { learntPriors, priorsOf } from './priors';
import { dropSparse, type Problem, pulseCounts } from './problem';
import { refuseAlikeDirections, Refusal, refuseOneDirection, refuseTooFew, wrongModel } from './refusals';
import { fitRobustly, type Judgement } from './reject';
import { residualsOf } from './residuals';
import { scatterOf } from './scatter';
import { converge, type Setup, stepFrom } from './step';
import { sigmasOf, uncertaintyOf, undeterminedOf } from './uncertainty';

/** Pulses beyond a channel's number of unknowns, so that a bad one shows. Rows of a table are averages already. */
const SPARE_PULSES = 2;

function setUp(problem: Problem, options: FitOptions): { setup: Setup; eligible: Float64Array } {
  const fewest = options.axes.length + (problem.hasArrivals ? SPARE_PULSES : 0);
  const fewestPulses = problem.survey.map((_, channel) => (options.fixed.has(channel) ? 1 : fewest));
  const stated = problem.sigmaNs.map((sigma) => sigma ** -2);
  if (problem.sightings.length > 1 || !problem.hasArrivals) refuseOneDirection(problem, stated, options.axes);
  const eligible = dropSparse(problem, stated, fewestPulses);
  refuseTooFew(problem, eligible, fewest);
  const counts = pulseCounts(problem, eligible);
  const free = problem.channels.filter((channel) => counts[channel]! > 0 && !options.fixed.has(channel));
  if (free.length === 0)
    throw new Refusal('every antenna with pulses is fixed, so nothing is left to fit. Fix fewer.');
  const parameters = parametersOf(problem.survey, free, options.axes);
  // Timings are judged without the user's prior: if it were too tight, they would be blamed for it.
  const priors = priorsOf(problem, parameters, options.priorM === 'none' ? 'none' : 'default');
  return { setup: { problem, parameters, priors, fewestPulses }, eligible };
}

function keepAll(setup: Setup, weights: Float64Array): Judgement {
  const weighting = { weights, wobbleRad: 0 };
  const { corrections } = converge(setup, new Float64Array(setup.priors.length), weighting);
  return { corrections, weighting, wrongSources: new Set(), inconsistent: new Set() };
}

function judgeTimings(setup: Setup, eligible: Float64Array, options: FitOptions): Judgement {
  if (!options.robust) return keepAll(setup, eligible);
  const { problem, parameters } = setup;
  const judgement = fitRobustly(setup, eligible);
  const complaint = wrongModel(
    problem,
    residualsOf(problem, corrected(parameters, judgement.corrections)),
    eligible,
  );
  if (complaint) throw new Refusal(complaint);
  refuseTooFew(problem, judgement.weighting.weights, Math.max(...setup.fewestPulses));
  refuseOneDirection(problem, judgement.weighting.weights, options.axes);
  return judgement;
}

/** What the pulses alone say, without any prior. */
function examine(setup: Setup, { corrections, weighting }: Judgement) {
  const { problem, parameters } = setup;
  const step = stepFrom({ ...setup, priors: setup.priors.map(() => Infinity) }, corrections, weighting);
  const counts = pulseCounts(problem, weighting.weights);
  const active = parameters.all.filter(({ channel }) => counts[channel]! > 0);
  const undetermined = undeterminedOf(step);
  refuseAlikeDirections(active, undetermined);
  const residuals = residualsOf(problem, corrected(parameters, step.corrections), weighting);
  const scatter = scatterOf(problem, residuals, weighting, active.length - step.held);
  const sigmas = sigmasOf(step).map((sigma, index) =>
    undetermined[index] ? Infinity : sigma * scatter.widening,
  );
  return { counts, undetermined, scatter, sigmas };
}

/** Positions and delays together, by weighted least squares. */
export function fitRefined(problem: Problem, options: FitOptions): Outcome {
  const { setup: wide, eligible } = setUp(problem, options);
  const { parameters } = wide;
  const judgement = judgeTimings(wide, eligible, options);
  const { counts, undetermined, scatter, sigmas } = examine(wide, judgement);

  const priors =
    options.priorM === 'default'
      ? learntPriors(parameters, wide.priors, judgement.corrections, sigmas)
      : priorsOf(problem, parameters, options.priorM);
  const setup = { ...wide, priors };
  const { weights, wobbleRad } = judgement.weighting;
  const weighting: Weighting = {
    weights: weights.map((weight) => weight / scatter.widening ** 2),
    wobbleRad,
  };
  const step = converge(setup, judgement.corrections, weighting);
  const layout = corrected(parameters, step.corrections);
  const heldOut = checkHeldOut(problem, weighting.weights, (kept) =>
    corrected(parameters, stepFrom(setup, step.corrections, { weights: kept, wobbleRad }).corrections),
  );

  const free = fitFreely(setup, layout, weighting);
  const hasNoScale = !problem.hasSigmas && scatter.degreesOfFreedom <= 0;
  const unbounded = undetermined.map((isOpen) => hasNoScale || (isOpen && options.priorM === 'none'));
  const evidence = { step, layout, repeats: heldOut.layouts, undetermined, unbounded };
  return {
    ...judgement,
    layout: layout.map((placement, channel) => (counts[channel]! > 0 ? placement : problem.survey[channel]!)),
    weighting,
    uncertainties: layout.map((_, channel) =>
      counts[channel]! > 0 ? uncertaintyOf(parameters, channel, evidence) : NOT_FITTED,
    ),
    clusters: step.clusters,
    scatter,
    heldOut,
    doubtsHeld: free !== null && doubtsHeldAxes(setup, free, weighting),
    apparentDistanceM: free && apparentDistanceM(free, weighting),
  };
}
