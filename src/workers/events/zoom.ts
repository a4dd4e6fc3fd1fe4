import type { Direction } from '@/api/events/types';
import type { Skymap } from '@/api/pointing/methods';
import { RAD_PER_DEG, norm, subtract } from '@/science/geometry/vectors';
import { inSamples, type PointingArray } from '@/science/skymap/array';
import type { PolAnalysis } from '../pointing/analysis';

const HALF_WIDTHS_DEG = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 40];
const STEPS_EACH_WAY = 25;
/** A digitiser takes about this many samples in a period of the middle of its band. */
const SAMPLES_PER_FRINGE = 4;

function fringeDeg(array: PointingArray): number {
  const { points } = inSamples(array);
  const longest = array.pairs.reduce(
    (most, [a, b]) => Math.max(most, norm(subtract(points[a]!, points[b]!))),
    0,
  );
  return SAMPLES_PER_FRINGE / longest / RAD_PER_DEG;
}

/** The map about a direction, wide enough for the finest fringe and for three standard deviations. */
export function zoomOf({ setup, analysis, result }: PolAnalysis, centre: Direction): Skymap | null {
  const wantedDeg = Math.max(
    fringeDeg(setup.array),
    3 * (result.phiError ?? 0),
    3 * (result.thetaError ?? 0),
  );
  const halfDeg = HALF_WIDTHS_DEG.find((width) => width >= wantedDeg) ?? HALF_WIDTHS_DEG.at(-1)!;
  const step = halfDeg / STEPS_EACH_WAY;
  const onNode = (angleDeg: number) => step * Math.round(angleDeg / step);
  const [phiDeg, thetaDeg] = [
    onNode(centre.phiDeg),
    Math.min(Math.max(onNode(centre.thetaDeg), halfDeg), 180 - halfDeg),
  ];
  const view = {
    step,
    phiRange: [phiDeg - halfDeg, phiDeg + halfDeg],
    thetaRange: [thetaDeg - halfDeg, thetaDeg + halfDeg],
  } as const;
  const map = analysis && setup.pointer.map(analysis, view);
  if (!map || map.combine === 'mean' || result.sum !== null) return map;
  // A sum steps where a pair's mask ends, which the refined direction knows nothing of.
  const { values, coverage } = map;
  return {
    ...map,
    combine: 'mean',
    values: values.map((sum, node) => sum / coverage[node % coverage.length]!),
  };
}
