// Cuts a selection into blocks that fit in memory.
import { gridCounts, gridIndices } from '@/formats/zarr/indexing/grid';
import type { AxisSelection } from '@/formats/zarr/indexing/selection';
import type { Region } from '@/formats/zarr';
import { product } from '@/formats/zarr/values/data-type';

/** The part of a selection that gives a box of its result. */
export function narrow(axes: readonly AxisSelection[], box: Region): AxisSelection[] {
  return axes.map(({ runs, dropped }, axis) => {
    const { start: low, stop: high } = box[axis]!;
    const within = runs.flatMap(({ start, step, count, at }) => {
      const [from, to] = [Math.max(at, low), Math.min(at + count, high)];
      return from < to ? [{ start: start + (from - at) * step, step, count: to - from, at: from - low }] : [];
    });
    return { runs: within, count: high - low, dropped };
  });
}

/** Lengthens a block by whole multiples, last dimension first, while it stays within `mostElements`. */
export function grownBlock(
  unit: readonly number[],
  wanted: readonly number[],
  mostElements: number,
): number[] {
  const block = [...unit];
  for (let axis = block.length - 1; axis >= 0; axis--) {
    const needed = Math.ceil(wanted[axis]! / block[axis]!);
    block[axis]! *= Math.max(1, Math.min(needed, Math.floor(mostElements / product(block))));
  }
  return block;
}

/** Boxes that tile a shape, in C order. Their edges lie on a grid that starts `offset` before the shape. */
export function* boxesOf(
  shape: readonly number[],
  block: readonly number[],
  offset = shape.map(() => 0),
): Generator<Region> {
  if (shape.includes(0)) return;
  const lead = offset.map((start, axis) => start % block[axis]!);
  for (const index of gridIndices(
    gridCounts(
      shape.map((size, axis) => size + lead[axis]!),
      block,
    ),
  )) {
    yield index.map((at, axis) => {
      const start = at * block[axis]! - lead[axis]!;
      return { start: Math.max(0, start), stop: Math.min(shape[axis]!, start + block[axis]!) };
    });
  }
}

export const countsOf = (axes: readonly AxisSelection[]): number[] => axes.map(({ count }) => count);
export const volumeOf = (box: Region): number => product(box.map(({ start, stop }) => stop - start));
export const sizeOf = (axes: readonly AxisSelection[]): number => product(countsOf(axes));
