// A linear model of wrapped phases, by maximum likelihood (expectation and maximisation) from a given start.
import { circularMeans, coherenceOf, wrapRad } from './angles';
import { type Design, diagonal, predict, quadraticForm, solveLeastSquares } from './least-squares';
import {
  type Expectation,
  expectationOf,
  firstNoise,
  learnNoise,
  type Noise,
  type NoisySamples,
} from './phase-noise';
import { sum } from './statistics';

const MOST_ROUNDS = 40;
const FEWEST_ROUNDS = 4;
/** The fit has settled when no parameter moves by more than this much of its error. */
const SETTLED = 0.02;
const LEAST_INFORMATION = 0.02;

/** phase = design × parameters + an offset for each group, modulo a turn. */
export interface PhaseProblem extends NoisySamples {
  readonly design: Design;
  readonly phasesRad: Float64Array;
  /** Samples of one cluster may share their noise. Clusters are numbered from 0. */
  readonly clusters: Int32Array;
  readonly clusterCount: number;
}

export interface PhaseModel {
  readonly parameters: Float64Array;
  readonly offsetsRad: Float64Array;
}

export interface PhaseFit extends PhaseModel {
  readonly covariance: Float64Array;
  /** The probability that each sample is no outlier, and its weight in rad⁻². */
  readonly trust: Float64Array;
  readonly weights: Float64Array;
  readonly coherence: number;
  /** The log of the likelihood over that of random phases, were the samples independent. */
  readonly logOdds: number;
  /** How many samples are worth one independent sample. The covariance allows for it. */
  readonly dependence: number;
}

export function residualsOf({ design, phasesRad, groups }: PhaseProblem, model: PhaseModel): Float64Array {
  return predict(design, model.parameters).map((predicted, at) =>
    wrapRad(phasesRad[at]! - predicted - model.offsetsRad[groups[at]!]!),
  );
}

export function withBestOffsets(problem: PhaseProblem, parameters: Float64Array): PhaseModel {
  const residuals = residualsOf(problem, { parameters, offsetsRad: new Float64Array(problem.groupCount) });
  return { parameters, offsetsRad: circularMeans(residuals, problem.groups, problem.groupCount) };
}

/** Takes each group's weighted mean out of each column, which is the same as fitting the offsets too. */
function centred({ columns, values }: Design, { groups, groupCount }: PhaseProblem, weights: Float64Array) {
  const [totals, means] = [new Float64Array(groupCount), new Float64Array(groupCount * columns)];
  const rest = new Float64Array(values.length);
  for (let row = 0; row < groups.length; row++) totals[groups[row]!]! += weights[row]!;
  for (let row = 0; row < groups.length; row++) {
    const [first, share] = [groups[row]! * columns, weights[row]! / (totals[groups[row]!]! || 1)];
    for (let column = 0; column < columns; column++)
      means[first + column]! += share * values[row * columns + column]!;
  }
  for (let row = 0; row < groups.length; row++) {
    for (let column = 0; column < columns; column++) {
      rest[row * columns + column] =
        values[row * columns + column]! - means[groups[row]! * columns + column]!;
    }
  }
  return { design: { columns, values: rest }, means: { columns, values: means } };
}

/** The share of the information that is left when wraps and outliers must be guessed. */
function informationShare(
  { trust, means, squares }: Expectation,
  { variances }: Noise,
  weights: Float64Array,
): number {
  const lost = weights.reduce(
    (total, weight, at) => total + (weight * (squares[at]! - trust[at]! * means[at]! ** 2)) / variances[at]!,
    0,
  );
  return Math.max(1 - lost / sum(weights), LEAST_INFORMATION);
}

function stepFrom(problem: PhaseProblem, model: PhaseModel, noise: Noise) {
  const residuals = residualsOf(problem, model);
  const expected = expectationOf(residuals, problem, noise);
  const weights = expected.trust.map((trust, at) => trust / noise.variances[at]!);
  const { design, means } = centred(problem.design, problem, weights);
  const solved = solveLeastSquares(design, expected.means, { weights });
  if (!solved) return null;
  const information = informationShare(expected, noise, weights);
  // A plain step falls short by the share of information lost; up to twice that step still converges.
  const stride = Math.min(1 / information, 1.8);
  const meanResiduals = centred({ columns: 1, values: expected.means }, problem, weights).means.values;
  const shifts = predict(means, solved.parameters);
  const next = {
    parameters: model.parameters.map((value, at) => value + stride * solved.parameters[at]!),
    offsetsRad: model.offsetsRad.map((value, at) => value + stride * (meanResiduals[at]! - shifts[at]!)),
  };
  const covariance = solved.inverse.map((entry) => entry / information);
  const settled = diagonal(covariance).every(
    (variance, at) => solved.parameters[at]! ** 2 < SETTLED ** 2 * variance,
  );
  return { next, settled, covariance, design, weights, expected, residuals };
}

type Step = NonNullable<ReturnType<typeof stepFrom>>;

/** The scatter of whole clusters' pulls on the fit, over what independent samples would give. */
function dependenceOf(
  { clusters, clusterCount }: PhaseProblem,
  { design, weights, expected, covariance }: Step,
): number {
  const { columns, values } = design;
  const pulls = weights.map((weight, row) => weight * expected.means[row]!);
  const totals = new Float64Array(clusterCount);
  const onParameters = Array.from(totals, () => new Float64Array(columns));
  for (const [row, cluster] of clusters.entries()) {
    totals[cluster]! += pulls[row]!;
    for (let column = 0; column < columns; column++)
      onParameters[cluster]![column]! += pulls[row]! * values[row * columns + column]!;
  }
  const squares = (list: Float64Array) => sum(list.map((pull) => pull * pull));
  const shared = squares(totals) / (squares(pulls) || 1);
  // This second measure also sees noise that is largest where it pulls hardest, as at low elevations.
  const scatter = sum(onParameters.map((pull) => quadraticForm(covariance, pull))) / columns;
  // With few clusters the fit absorbs much of their noise, and what is left is itself uncertain.
  const kept = new Set(clusters.filter((_, row) => expected.trust[row]! > 0.5)).size;
  const spare = Math.max(1, kept - columns - 1);
  return Math.max(1, (Math.max(shared, scatter) * kept) / spare) * (1 + 4 / spare);
}

/** The nearest maximum of the likelihood. Null if the samples that it trusts cannot fix the parameters. */
export function fitPhases(problem: PhaseProblem, start: Float64Array): PhaseFit | null {
  let model = withBestOffsets(problem, start);
  let noise = firstNoise(residualsOf(problem, model), problem);
  for (let round = 1; ; round++) {
    const step = stepFrom(problem, model, noise);
    if (!step) return null;
    if ((step.settled && round >= FEWEST_ROUNDS) || round === MOST_ROUNDS) {
      const { weights, expected, residuals } = step;
      const dependence = dependenceOf(problem, step);
      const covariance = step.covariance.map((entry) => entry * dependence);
      const { trust, logOdds } = expected;
      return {
        ...step.next,
        covariance,
        trust,
        weights,
        logOdds,
        dependence,
        coherence: coherenceOf(residuals),
      };
    }
    model = step.next;
    const expected = expectationOf(residualsOf(problem, model), problem, noise);
    noise = learnNoise(expected, problem, start.length + problem.groupCount);
  }
}
