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

function rootOf(parents: Int32Array, channel: number): number {
  let root = channel;
  while (parents[root]! >= 0) root = parents[root]!;
  if (root !== channel) parents[channel] = root;
  return root;
}

/** By union-find. An arrival links its channel with the one before it in its pulse. */
function linkedChannels(
  { survey, channels, channel, reference, pulse }: Problem,
  weights: Float64Array,
): number[][] {
  const parents = new Int32Array(survey.length).fill(-1);
  const isLinked = new Uint8Array(survey.length);
  for (let row = 0, last = -1; row < weights.length; row++) {
    if (weights[row] === 0) continue;
    const before = last >= 0 && pulse[last] === pulse[row] ? channel[last]! : channel[row]!;
    const other = reference[row]! >= 0 ? reference[row]! : before;
    const own = rootOf(parents, channel[row]!);
    const root = rootOf(parents, other);
    if (own !== root) parents[own] = root;
    isLinked[channel[row]!] = isLinked[other] = 1;
    last = row;
  }
  const linked = channels.filter((at) => isLinked[at]);
  const roots = linked.map((at) => rootOf(parents, at));
  return [...new Set(roots)].map((root) => linked.filter((_, k) => roots[k] === root));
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
