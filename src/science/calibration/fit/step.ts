import { median } from '../../fit/statistics';
import { Cholesky } from './cholesky';
import { type Cluster, clustersOf, heldSums } from './gauge';
import { type NormalEquations, normalEquations, type Weighting } from './normal-equations';
import { corrected, type Parameters } from './parameters';
import type { Problem } from './problem';

/** What is fitted to what. */
export interface Setup {
  readonly problem: Problem;
  readonly parameters: Parameters;
  /** Per parameter, the sigma of a prior about zero. Infinite for none. */
  readonly priors: Float64Array;
  /** Per channel: with fewer pulses than this it is left out, since nothing could check its fit. */
  readonly fewestPulses: readonly number[];
}

export interface Step {
  readonly corrections: Float64Array;
  /** Its inverse is the covariance. */
  readonly normal: Cholesky;
  readonly clusters: readonly Cluster[];
  /** How many sums of corrections were held at zero. */
  readonly held: number;
  /** Per parameter, the sigma that it would have if it alone were unknown, and every pulse came along it. */
  readonly idealSigmas: Float64Array;
}

/** Even without a prior, what the data cannot see stays put: this many ideal sigmas stand for "unknown". */
const UNKNOWN_SIGMAS = 1e5;
/** Held sums weigh this much more than the best-measured parameter. */
const HOLDING_WEIGHT = 100;

function idealSigmasOf({ problem, parameters }: Setup, weights: Float64Array): Float64Array {
  const totals = new Float64Array(problem.survey.length);
  for (let row = 0; row < weights.length; row++) {
    totals[problem.channel[row]!]! += weights[row]!;
    if (!problem.hasArrivals) totals[problem.reference[row]!]! += weights[row]!;
  }
  const typical = median(totals.filter((total) => total > 0)) || 1;
  return Float64Array.from(parameters.all, ({ channel, axis }) => {
    return 1 / Math.sqrt(totals[channel]! || typical) / (axis === 'delay' ? 1 : problem.frame.nsPerM);
  });
}

/** Adds the observation that a sum of corrections is zero. */
function hold(
  { matrix, gradient }: NormalEquations,
  coefficients: Float64Array,
  corrections: Float64Array,
  weight: number,
): void {
  const size = gradient.length;
  let strongest = 0;
  let now = 0;
  for (let i = 0; i < size; i++) {
    if (coefficients[i] !== 0) strongest = Math.max(strongest, matrix[i * size + i]!);
    now += coefficients[i]! * corrections[i]!;
  }
  for (let i = 0; i < size; i++) {
    const scaled = weight * strongest * coefficients[i]!;
    gradient[i]! -= scaled * now;
    for (let j = 0; scaled !== 0 && j <= i; j++) matrix[i * size + j]! += scaled * coefficients[j]!;
  }
}

/** One Gauss-Newton step of weighted least squares. Distant sources make the problem linear, and it exact. */
export function stepFrom(setup: Setup, corrections: Float64Array, weighting: Weighting): Step {
  const { problem, parameters, priors } = setup;
  problem.onStep();
  const size = corrections.length;
  const { matrix, gradient } = normalEquations(
    problem,
    parameters,
    corrected(parameters, corrections),
    weighting,
  );
  const idealSigmas = idealSigmasOf(setup, weighting.weights);
  for (let i = 0; i < size; i++) {
    const precision = Math.min(priors[i]!, UNKNOWN_SIGMAS * idealSigmas[i]!) ** -2;
    matrix[i * size + i]! += precision;
    gradient[i]! -= precision * corrections[i]!;
  }

  const clusters = clustersOf(problem, parameters, weighting.weights, matrix);
  const sums = clusters.flatMap((cluster) => heldSums(parameters, cluster));
  for (const coefficients of sums)
    hold({ matrix, gradient }, coefficients, corrections, HOLDING_WEIGHT / sums.length);

  const normal = new Cholesky(matrix, size);
  const next = normal.solve(gradient).map((change, i) => corrections[i]! + change);
  return { corrections: next, normal, clusters, held: sums.length, idealSigmas };
}

const MOST_STEPS = 20;
const SETTLED_SIGMAS = 1e-3;

/** Steps until nothing moves. */
export function converge(setup: Setup, start: Float64Array, weighting: Weighting): Step {
  const isLinear = setup.problem.sightings.every(({ wave }) => wave.curvaturePerM === 0);
  let corrections = start;
  for (let count = 1; ; count++) {
    const step = stepFrom(setup, corrections, weighting);
    const moved = step.corrections.some(
      (next, i) => Math.abs(next - corrections[i]!) > SETTLED_SIGMAS * step.idealSigmas[i]!,
    );
    if (isLinear || !moved || count === MOST_STEPS) return step;
    corrections = step.corrections;
  }
}
