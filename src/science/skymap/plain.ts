import { NO_POINTING, type Pointing, type SkyGrid } from '@/api/pointing/types';
import { separationDeg, wrapDeg } from '../geometry/vectors';
import type { CorrelationMap } from './correlation-map';
import { tidyDeg } from './grid';

/** A second peak must lie this far off, and reach this share of the first, to make the result ambiguous. */
const RIVAL = { apartDeg: 15, ratio: 0.97 };

/** The published answer: the highest node of the combined map. Null if every column is masked. */
export function highestNode(map: CorrelationMap, grid: SkyGrid, combine: 'sum' | 'mean'): Pointing | null {
  const peaks = [...map.coverage.keys()]
    .filter((column) => map.coverage[column]! > 0)
    .map((column) => {
      const mean = map.columnSums[column]! / map.coverage[column]!;
      const height = combine === 'sum' ? map.columnSums[column]! : mean;
      return {
        mean,
        height,
        phiDeg: grid.phiDeg[column]!,
        thetaDeg: grid.thetaDeg[map.columnRows[column]!]!,
      };
    })
    .sort((a, b) => b.height - a.height || a.thetaDeg - b.thetaDeg);
  const [best] = peaks;
  if (!best) return null;
  const rival = peaks.find(
    (peak) => peak.height >= RIVAL.ratio * best.height && separationDeg(peak, best) > RIVAL.apartDeg,
  );
  const anglesOf = ({ phiDeg, thetaDeg }: typeof best) => ({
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
