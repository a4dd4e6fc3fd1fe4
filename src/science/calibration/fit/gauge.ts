import { dot } from '../../geometry/vectors';
import { median } from '../../fit/statistics';
import { Cholesky } from './cholesky';
import type { Parameter, Parameters } from './parameters';
import type { Problem } from './problem';

/** Channels that timings link to each other, and to no others. Each needs an origin of its own. */
export interface Cluster {
  readonly channels: readonly number[];
  /** Those that the user fixed. If there are none, the mean of `anchors` is held. */
  readonly fixed: readonly number[];
  readonly anchors: readonly number[];
}

function linkedChannels(problem: Problem, weights: Float64Array): number[][] {
  const parents = problem.survey.map(() => -1);
  const rootOf = (channel: number): number => {
    if (parents[channel] === -1 || parents[channel] === channel) return (parents[channel] = channel);
    return (parents[channel] = rootOf(parents[channel]!));
  };
  for (const { rows } of problem.sightings) {
    const used = rows.filter((row) => weights[row]! > 0);
    for (const row of used) {
      const other = rootOf(problem.hasArrivals ? problem.channel[used[0]!]! : problem.reference[row]!);
      parents[rootOf(problem.channel[row]!)] = other;
    }
  }
  const linked = problem.channels.filter((channel) => parents[channel] !== -1);
  return [...new Set(linked.map(rootOf))].map((root) => linked.filter((channel) => rootOf(channel) === root));
}

/** The variance that a channel's corrections would have in all, were every other channel known. */
function ownVariance(matrix: Float64Array, size: number, own: readonly Parameter[]): number {
  const block = Float64Array.from(own.flatMap((a) => own.map((b) => matrix[a.index * size + b.index]!)));
  const factor = new Cholesky(block, own.length);
  return own.reduce((total, _, k) => total + factor.inverseAt(k, k), 0);
}

/** A channel this much less certain than most stays out of the mean, or it would blur all the others. */
const LOOSEST_ANCHOR_VARIANCE = 50 ** 2;

/** `matrix` is the normal matrix, made definite by the priors. */
export function clustersOf(
  problem: Problem,
  parameters: Parameters,
  weights: Float64Array,
  matrix: Float64Array,
): Cluster[] {
  const { all, byChannel } = parameters;
  return linkedChannels(problem, weights).map((channels) => {
    const fixed = channels.filter((channel) => byChannel[channel]!.length === 0);
    if (fixed.length > 0) return { channels, fixed, anchors: [] };
    const variances = channels.map((channel) => ownVariance(matrix, all.length, byChannel[channel]!));
    const limit = LOOSEST_ANCHOR_VARIANCE * median(variances);
    return { channels, fixed, anchors: channels.filter((_, k) => variances[k]! <= limit) };
  });
}

/** Sums of corrections that timings cannot see: a shift along x, y or z, and a common delay. */
export function heldSums({ axes, all, byChannel }: Parameters, { anchors }: Cluster): Float64Array[] {
  const shares: ((parameter: Parameter) => number)[] = [];
  if (axes.includes('rho') && axes.includes('phi')) {
    shares.push(
      ({ along }) => dot(along, [1, 0, 0]),
      ({ along }) => dot(along, [0, 1, 0]),
    );
  }
  for (const held of axes.filter((axis) => axis === 'z' || axis === 'delay')) {
    shares.push(({ axis }) => (axis === held ? 1 : 0));
  }
  if (anchors.length === 0) return [];
  return shares.map((shareOf) => {
    const coefficients = new Float64Array(all.length);
    for (const parameter of anchors.flatMap((channel) => byChannel[channel]!)) {
      coefficients[parameter.index] = shareOf(parameter) / Math.sqrt(anchors.length);
    }
    return coefficients;
  });
}
