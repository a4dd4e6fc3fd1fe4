import type { Channel } from '@/api/events/types';
import { counted, listed } from '@/api/words';
import { median } from '../fit/statistics';
import { RAD_PER_DEG } from '../geometry/vectors';
import type { Cluster } from './fit/gauge';
import type { FitOptions, Outcome } from './fit/outcome';
import type { Problem } from './fit/problem';

/** One fit, with what is needed to put it into words. */
export interface Fitted {
  readonly problem: Problem;
  readonly outcome: Outcome;
  readonly options: FitOptions;
  readonly channels: readonly Channel[];
}

export const labelsOf = ({ channels }: Fitted, indices: readonly number[]) =>
  listed(indices.map((at) => channels[at]!.label));

function gaugeNote(fitted: Fitted, cluster: Cluster): string | null {
  const { axes, method } = fitted.options;
  if (cluster.fixed.length > 0) {
    return `Channel ${labelsOf(fitted, cluster.fixed)} is held at its surveyed values; the others are measured against it.`;
  }
  const isHorizontal = method === 'refined' && axes.includes('rho') && axes.includes('phi');
  const held = [
    ...(isHorizontal ? ['x', 'y'] : []),
    ...axes.filter((axis) => axis === 'z' || axis === 'delay'),
  ];
  if (held.length === 0) return null;
  return (
    'Pair delays cannot see a shift of the whole array or a common delay, so the mean ' +
    `${held.join(', ')} of ${counted(cluster.anchors.length, 'channel')} is held at the surveyed value.`
  );
}

const NOTABLE_EXCESS = 1.2;

/** The sigma that a timing was given in the end, over the one that it came with. NaN if it came with none. */
function excessOf({ problem, outcome }: Fitted): number {
  const { weights } = outcome.weighting;
  if (!problem.hasSigmas) return NaN;
  return median(weights.map((weight, row) => weight ** -0.5 / problem.sigmaNs[row]!).filter(Number.isFinite));
}

export function notesOf(fitted: Fitted): string[] {
  const { outcome, options } = fitted;
  const { weighting, scatter } = outcome;
  const excess = excessOf(fitted);
  const notes = [
    ...outcome.clusters.map((cluster) => gaugeNote(fitted, cluster)),
    weighting.wobbleRad > 0 &&
      `The stated source directions scatter by ${(weighting.wobbleRad / RAD_PER_DEG).toPrecision(2)}° per axis, which the fit allows for.`,
    excess > NOTABLE_EXCESS &&
      `The timings scatter ${excess.toPrecision(2)} times as much as their own errors explain, and the errors are widened to match.`,
    !scatter.seesSystematics &&
      'There are too few source directions to check the result: an error in a source, or in a value that is not ' +
        'fitted, goes unseen into the fitted ones. The errors are statistical only.',
    options.method === 'plain' && 'The published method gives no errors.',
  ];
  return [...new Set(notes.filter((note) => typeof note === 'string'))];
}
