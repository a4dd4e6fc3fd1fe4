import type { SkyOptions } from '@/api/pointing/options';
import type { SkyGrid } from '@/api/pointing/types';
import { ProblemError } from '@/api/problem';
import { wrapDeg } from '../geometry/vectors';

const MOST_NODES = 8e6;
const ROUNDING_DEG = 1e-7;

/** A part of the sky. Phi starts within [0, 360) and may run on past 360. */
export interface SkyRange {
  readonly phiDeg: readonly [from: number, to: number];
  readonly thetaDeg: readonly [from: number, to: number];
}

export function skyRange({ phiRange, thetaRange }: Pick<SkyOptions, 'phiRange' | 'thetaRange'>): SkyRange {
  const [from, to] = phiRange ?? [0, 360];
  const spanDeg = to >= from ? Math.min(to - from, 360) : wrapDeg(to - from);
  return { phiDeg: [wrapDeg(from), wrapDeg(from) + spanDeg], thetaDeg: thetaRange ?? [0, 180] };
}

/** Both ends of a range are nodes. The whole sky stops one step short of theta 180 and of phi 360. */
export function skyGrid(options: SkyOptions): SkyGrid {
  const { phiDeg, thetaDeg } = skyRange(options);
  const { step } = options;
  const countOf = ([from, to]: readonly [number, number], withEnd: boolean) =>
    Math.floor((to - from + (withEnd ? ROUNDING_DEG : -ROUNDING_DEG)) / step) + 1;
  const rows = countOf(thetaDeg, options.thetaRange !== undefined);
  const columns = countOf(phiDeg, phiDeg[1] - phiDeg[0] < 360);
  if (rows * columns > MOST_NODES) {
    throw new ProblemError(
      'usage',
      `A map of ${rows} by ${columns} nodes is over the limit of ${MOST_NODES / 1e6} million. ` +
        'Use a larger --step, or narrow --phi-range and --theta-range.',
    );
  }
  const nodes = (from: number, length: number) =>
    Float64Array.from({ length }, (_, at) => tidyDeg(from + at * step));
  return { thetaDeg: nodes(thetaDeg[0], rows), phiDeg: nodes(phiDeg[0], columns) };
}

/** Drops the rounding of sums, so that a node prints as 209.9 and not as 209.90000000000003. */
export function tidyDeg(angleDeg: number): number {
  return Math.round(angleDeg * 1e9) / 1e9;
}
