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
import { sum, sumOfProducts } from './statistics';

const MOST_ROUNDS = 40;
const FEWEST_ROUNDS = 3;
/** The fit has settled when no parameter moves by more than this much of its error. */
const SETTLED = 0.05;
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
  const residuals = predict(design, model.parameters);
  for (let at = 0; at < residuals.length; at++) {
    residuals[at] = wrapRad(phasesRad[at]! - residuals[at]! - model.offsetsRad[groups[at]!]!);
  }
  return residuals;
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

/** The samples' weights, and the share of their information that is left when wraps and outliers must be guessed. */
function weigh({ trust, means, squares }: Expectation, { variances }: Noise) {
  const weights = new Float64Array(trust.length);
  let lost = 0;
  for (let at = 0; at < trust.length; at++) {
    weights[at] = trust[at]! / variances[at]!;
    lost += (weights[at]! * (squares[at]! - trust[at]! * means[at]! ** 2)) / variances[at]!;
  }
  return { weights, information: Math.max(1 - lost / sum(weights), LEAST_INFORMATION) };
}

function stepFrom(problem: PhaseProblem, model: PhaseModel, residuals: Float64Array, noise: Noise) {
  const expected = expectationOf(residuals, problem, noise);
  const { weights, information } = weigh(expected, noise);
  const { design, means } = centred(problem.design, problem, weights);
  const solved = solveLeastSquares(design, expected.means, { weights });
  if (!solved) return null;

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
  return { next, settled, covariance, design, weights, expected };
}

type Step = NonNullable<ReturnType<typeof stepFrom>>;

/** The scatter of whole clusters' pulls on the fit, over what independent samples would give. */
function dependenceOf(
  { clusters, clusterCount }: PhaseProblem,
  { design, weights, expected, covariance }: Step,
): number {
  const { columns, values } = design;
  const pulls = weights.map((weight, row) => weight * expected.means[row]!);
  const [totals, isKept] = [new Float64Array(clusterCount), new Float64Array(clusterCount)];
  const onParameters = new Float64Array(clusterCount * columns);
  for (let row = 0; row < clusters.length; row++) {
    const cluster = clusters[row]!;
    totals[cluster]! += pulls[row]!;
    if (expected.trust[row]! > 0.5) isKept[cluster] = 1;
    for (let column = 0; column < columns; column++)
      onParameters[cluster * columns + column]! += pulls[row]! * values[row * columns + column]!;
  }
  const shared = sumOfProducts(totals, totals) / (sumOfProducts(pulls, pulls) || 1);
  // This second measure also sees noise that is largest where it pulls hardest, as at low elevations.
  const scatter = quadraticForm(covariance, onParameters) / columns;
  // With few clusters the fit absorbs much of their noise, and what is left is itself uncertain.
  const kept = sum(isKept);
  const spare = Math.max(1, kept - columns - 1);
  return Math.max(1, (Math.max(shared, scatter) * kept) / spare) * (1 + 4 / spare);
}

/** The nearest maximum of the likelihood. Null if the samples that it trusts cannot fix the parameters. */
export function fitPhases(problem: PhaseProblem, start: Float64Array): PhaseFit | null {
  let model = withBestOffsets(problem, start);
  let residuals = residualsOf(problem, model);
  let noise = firstNoise(residuals, problem);
  for (let round = 1; ; round++) {
    const step = stepFrom(problem, model, residuals, noise);
    if (!step) return null;
    if ((step.settled && round >= FEWEST_ROUNDS) || round === MOST_ROUNDS) {
      const dependence = dependenceOf(problem, step);
      const covariance = step.covariance.map((entry) => entry * dependence);
      const { trust, logOdds } = step.expected;
      return {
        ...step.next,
        covariance,
        trust,
        weights: step.weights,
        logOdds,
        dependence,
        coherence: coherenceOf(residuals),
      };
    }
    noise = learnNoise(step.expected, problem, start.length + problem.groupCount);
    model = step.next;
    residuals = residualsOf(problem, model);
  }
}
