import type { Direction } from '@/api/events/types';
import { NO_POINTING, type Pointing, type SkyGrid } from '@/api/pointing/types';
import { separationDeg, wrapDeg } from '../geometry/vectors';
import type { CorrelationMap } from './correlation-map';
import { tidyDeg } from './grid';

/** A second peak must lie this far off, and reach this share of the first, to make the result ambiguous. */
const RIVAL = { apartDeg: 15, ratio: 0.97 };

interface Node extends Direction {
  readonly height: number;
  readonly mean: number;
}

/** The columns' tops that rival the highest, the highest first. Of equals the first in (theta, phi) leads. */
function strongPeaks({ coverage, tops }: CorrelationMap, grid: SkyGrid, combine: 'sum' | 'mean'): Node[] {
  const heightOf = (sum: number, column: number) => {
    if (coverage[column] === 0) return -Infinity;
    return combine === 'sum' ? sum : sum / coverage[column]!;
  };
  const highest = Math.max(
    ...tops.map(({ sums }) =>
      sums.reduce((most, sum, column) => Math.max(most, heightOf(sum, column)), -Infinity),
    ),
  );
  const least = highest - (1 - RIVAL.ratio) * Math.abs(highest);
  const peaks: Node[] = [];
  for (const { sums, rows } of tops) {
    sums.forEach((sum, column) => {
      const height = heightOf(sum, column);
      if (height < least || height === -Infinity) return;
      peaks.push({
        height,
        mean: sum / coverage[column]!,
        phiDeg: grid.phiDeg[column]!,
        thetaDeg: grid.thetaDeg[rows[column]!]!,
      });
    });
  }
  return peaks.sort((a, b) => b.height - a.height || a.thetaDeg - b.thetaDeg);
}

/** The published answer: the highest node of the combined map. Null if every column is masked. */
export function highestNode(map: CorrelationMap, grid: SkyGrid, combine: 'sum' | 'mean'): Pointing | null {
  const peaks = strongPeaks(map, grid, combine);
  const [best] = peaks;
  if (!best) return null;
  const rival = peaks.find((peak) => separationDeg(peak, best) > RIVAL.apartDeg);
  const anglesOf = ({ phiDeg, thetaDeg }: Node) => ({
    phi: tidyDeg(wrapDeg(phiDeg)),
    theta: thetaDeg,
  });
  return {
    ...NO_POINTING,
    detected: null,
    ...anglesOf(best),
    peak: Math.min(Math.max(best.mean, -1), 1),
    sum: best.height,
    ambiguous: rival !== undefined,
    nextPeaks: rival ? [{ ...anglesOf(rival), ratio: rival.height / best.height || 1 }] : [],
  };
}
