// The default fit: weighted, and proof against phase wraps and outliers.
import { coherenceOf, TURN_RAD, wrapRad } from '../fit/angles';
import { diagonal, predict, quadraticForm, weightedColumnSums } from '../fit/least-squares';
import { type PhaseFit, residualsOf, withBestOffsets } from '../fit/phase-fit';
import { sum, sumOfProducts } from '../fit/statistics';
import { norm, subtract } from '../geometry/vectors';
import {
  areAlike,
  type Candidate,
  findCandidates,
  positionOf,
  positionProblem,
  type PositionProblem,
  wavelengthOf,
} from './candidates';
import { type PathFit, type SampleSeries, type Terms } from './model';

/** Log odds, beyond what fitting gains from pure noise: the least for a solution, and for trusting it. */
const LEAST_EVIDENCE = 3;
const FIRM_EVIDENCE = 12;
/** Log odds by which a solution must beat any other. */
const FIRM_LEAD = 5;
/** Below the coherences of 50° and 30° of noise: by how many standard errors the plain solution may differ and be kept. */
const PLAIN_KEPT = [
  { coherence: 0.68, sigmas: 3.5 },
  { coherence: 0.87, sigmas: 1 },
];
/** In the heaviest noise, or on another peak, a solution in doubt gives way to a plain one with this share of its coherence. */
const PLAIN_KEPT_IN_DOUBT = 0.7;

function withUncertainty(fit: PhaseFit, other: Float64Array): Float64Array {
  const gaps = other.map((value, at) => value - fit.parameters[at]!);
  return fit.covariance.map(
    (entry, at) => entry + gaps[Math.floor(at / gaps.length)]! * gaps[at % gaps.length]!,
  );
}

/**
 * In heavy noise, telling wraps and outliers is guesswork, and scatters more than plain least squares does.
 * The plain solution is then kept unless the likelihood rejects it, with errors that cover both.
 */
function tempered(problem: PositionProblem, fit: PhaseFit, plain: PathFit, isInDoubt: boolean): PhaseFit {
  const sigmas = PLAIN_KEPT.find(({ coherence }) => fit.coherence < coherence)?.sigmas ?? 0;
  if (sigmas === 0 && !isInDoubt) return fit;
  const model = withBestOffsets(problem, plain.parameters);
  const agrees = diagonal(fit.covariance).every(
    (variance, at) => (plain.parameters[at]! - fit.parameters[at]!) ** 2 < sigmas ** 2 * variance,
  );
  const isGuess =
    fit.coherence < PLAIN_KEPT[0]!.coherence || !areAlike(fit, plain, wavelengthOf(problem.series));
  const givesWay =
    isInDoubt && isGuess && coherenceOf(residualsOf(problem, model)) > PLAIN_KEPT_IN_DOUBT * fit.coherence;
  return agrees || givesWay ? { ...fit, ...model, covariance: withUncertainty(fit, plain.parameters) } : fit;
}

/** The series' phase offsets as one path. Like them, it is known only to within whole wavelengths. */
function constantOf({ groups, design, wavenumbers }: PositionProblem, fit: PhaseFit) {
  const firstM = wrapRad(fit.offsetsRad[0]!) / wavenumbers[0]!;
  const offsetsM = wavenumbers.map(
    (k, at) => firstM + wrapRad(fit.offsetsRad[groups[at]!]! - firstM * k) / k,
  );
  const weights = fit.weights.map((weight, at) => weight * wavenumbers[at]! ** 2);
  const total = sum(weights);
  const meanTerms = weightedColumnSums(
    design,
    weights.map((weight, at) => weight / wavenumbers[at]! / total),
  );
  const error = Math.sqrt(fit.dependence / total + quadraticForm(fit.covariance, meanTerms));
  return { offsetsM, constantM: { value: sumOfProducts(offsetsM, weights) / total, error } };
}

function asPaths(problem: PositionProblem, fit: PhaseFit, doubt: string | null): PathFit {
  const { wavenumbers } = problem;
  const { offsetsM, constantM } = constantOf(problem, fit);
  const modelM = predict(problem.design, fit.parameters).map(
    (phase, at) => phase / wavenumbers[at]! + offsetsM[at]!,
  );
  const pathM = residualsOf(problem, fit).map((residual, at) => modelM[at]! + residual / wavenumbers[at]!);
  const heaviest = fit.weights.reduce((most, weight) => Math.max(most, weight));
  const weight = fit.weights.map((value, at) => (fit.trust[at]! < 0.5 ? 0 : value / heaviest));
  const hasTurned = (path: number, at: number) =>
    weight[at]! > 0 && Math.abs(path * wavenumbers[at]! - problem.phasesRad[at]!) > TURN_RAD / 2;
  const { parameters, covariance, dependence } = fit;
  return {
    parameters,
    covariance,
    constantM,
    pathM,
    modelM,
    weight,
    unwrapped: pathM.filter(hasTurned).length,
    dependence,
    doubt,
  };
}

function doubtOf(best: Candidate, rival: Candidate | undefined, evidence: number): string | null {
  if (rival) {
    const distanceMm = 1000 * norm(subtract(positionOf(rival.fit), positionOf(best.fit)));
    return `A position ${distanceMm.toPrecision(3)} mm away fits almost as well, so the phase wraps cannot be told.`;
  }
  return evidence < FIRM_EVIDENCE
    ? 'The phases are too noisy, or too few, to tell this solution from chance.'
    : null;
}

/** The best solution, and any doubt of it. Null if the phases follow no position better than random ones would. */
export function chooseSolution(problem: PositionProblem, hints: readonly Float64Array[]) {
  const [best, ...others] = findCandidates(problem, hints);
  if (!best) return null;
  const { fit } = best;
  const fromNoise = fit.parameters.length / 2 + problem.groupCount / fit.dependence;
  if (best.evidence - fromNoise < LEAST_EVIDENCE) return null;
  const rival = others.find(
    (other) =>
      other.evidence > best.evidence - FIRM_LEAD && !areAlike(other.fit, fit, wavelengthOf(problem.series)),
  );
  return { fit, rival: rival?.fit, doubt: doubtOf(best, rival, best.leastEvidence - fromNoise) };
}

export function fitRobust(
  series: readonly SampleSeries[],
  terms: Terms,
  plain: PathFit,
  hints: readonly Float64Array[],
): PathFit | null {
  const problem = positionProblem(series, terms);
  const chosen = chooseSolution(problem, [...hints, plain.parameters]);
  if (!chosen) return null;
  const fit = tempered(problem, chosen.fit, plain, chosen.doubt !== null);
  const covariance = chosen.rival ? withUncertainty(fit, chosen.rival.parameters) : fit.covariance;
  return asPaths(problem, { ...fit, covariance }, chosen.doubt);
}
