// Offsets here are in beamwidths: (a, b) = (l, m) · D / λ, so that all channels share one grid.
import { nextPowerOfTwo } from '../signal/fourier';
import type { Band } from './bands';
import { extent } from './series';

export const GRID_CELL = 0.25;
export const KERNEL_SIGMA = 0.3;
const KERNEL_REACH = 4 * KERNEL_SIGMA;
/** Samples this close together become one, which bounds the work however long a dish dwells. */
const MERGING_CELL = 1 / 32;
const SMALLEST_GRID = 512;
const LARGEST_GRID = 2048;
/** What the largest grid holds on each side of the source. */
export const FURTHEST_BEAMWIDTHS = (LARGEST_GRID / 2 - 1) * GRID_CELL - KERNEL_REACH;

/** Square, row by row along m, with the source at index size / 2. */
export interface Grid {
  readonly size: number;
  /** Real then imaginary. */
  readonly values: Float64Array;
  /** The same sum with every value 1: about 1 where the raster is well sampled. */
  readonly coverage: Float64Array;
  /** Of the samples gridded. */
  readonly bounds: { aMin: number; aMax: number; bMin: number; bMax: number };
}

interface Point {
  a: number;
  b: number;
  real: number;
  imaginary: number;
  count: number;
}

const kernel = (distanceSquared: number) => Math.exp(-distanceSquared / (2 * KERNEL_SIGMA ** 2));
const cellKey = (a: number, b: number, cell: number) => Math.floor(a / cell) * 2 ** 15 + Math.floor(b / cell);

function mergedPoints(lm: Float64Array, { values, wavelengthM }: Band, diameterM: number): Point[] {
  const points = new Map<number, Point>();
  for (let at = 0; at < lm.length; at += 2) {
    const a = (lm[at]! * diameterM) / wavelengthM;
    const b = (lm[at + 1]! * diameterM) / wavelengthM;
    if (Number.isNaN(values[at]) || !(Math.max(Math.abs(a), Math.abs(b)) <= FURTHEST_BEAMWIDTHS)) continue;
    const key = cellKey(a, b, MERGING_CELL);
    const point = points.get(key) ?? { a: 0, b: 0, real: 0, imaginary: 0, count: 0 };
    points.set(key, point);
    point.count++;
    point.a += (a - point.a) / point.count;
    point.b += (b - point.b) / point.count;
    point.real += (values[at]! - point.real) / point.count;
    point.imaginary += (values[at + 1]! - point.imaginary) / point.count;
  }
  return [...points.values()];
}

/** Weights that even out the density of the sampling. */
function densityWeights(points: readonly Point[]): number[] {
  const cells = new Map<number, Point[]>();
  for (const point of points) {
    const key = cellKey(point.a, point.b, KERNEL_REACH);
    if (cells.has(key)) cells.get(key)!.push(point);
    else cells.set(key, [point]);
  }
  const steps = [-1, 0, 1].flatMap((da) => [-1, 0, 1].map((db) => cellKey(da, db, 1)));
  return points.map(({ a, b, count }) => {
    let density = 0;
    for (const step of steps) {
      for (const other of cells.get(cellKey(a, b, KERNEL_REACH) + step) ?? []) {
        const distanceSquared = (other.a - a) ** 2 + (other.b - b) ** 2;
        if (distanceSquared <= KERNEL_REACH ** 2) density += other.count * kernel(distanceSquared);
      }
    }
    return count / density;
  });
}

function spread({ size, values, coverage }: Grid, point: Point, weight: number): void {
  const along = (position: number) => {
    const first = Math.ceil((position - KERNEL_REACH) / GRID_CELL);
    const length = Math.floor((position + KERNEL_REACH) / GRID_CELL) - first + 1;
    const shares = new Float64Array(length).map((_, at) =>
      kernel(((first + at) * GRID_CELL - position) ** 2),
    );
    return { first: first + size / 2, shares };
  };
  const [columns, rows] = [along(point.a), along(point.b)];
  for (let row = 0; row < rows.shares.length; row++) {
    for (let column = 0; column < columns.shares.length; column++) {
      const share = weight * rows.shares[row]! * columns.shares[column]!;
      const at = (rows.first + row) * size + columns.first + column;
      values[2 * at]! += share * point.real;
      values[2 * at + 1]! += share * point.imaginary;
      coverage[at]! += share;
    }
  }
}

/** Convolves the samples of every band onto one grid. Null if none has a value. */
export function gridBeam(lm: Float64Array, bands: readonly Band[], diameterM: number): Grid | null {
  const pointsByBand = bands
    .map((band) => mergedPoints(lm, band, diameterM))
    .filter(({ length }) => length > 0);
  if (pointsByBand.length === 0) return null;
  const [aMin, aMax] = extent(Float64Array.from(pointsByBand.flat(), ({ a }) => a));
  const [bMin, bMax] = extent(Float64Array.from(pointsByBand.flat(), ({ b }) => b));
  const reach = Math.max(-aMin, aMax, -bMin, bMax) + KERNEL_REACH;
  const size = Math.max(SMALLEST_GRID, nextPowerOfTwo(2 * (reach / GRID_CELL + 1)));
  const [values, coverage] = [new Float64Array(2 * size ** 2), new Float64Array(size ** 2)];
  const grid = { size, values, coverage, bounds: { aMin, aMax, bMin, bMax } };
  for (const points of pointsByBand) {
    densityWeights(points).forEach((weight, at) => spread(grid, points[at]!, weight / pointsByBand.length));
  }
  return grid;
}
