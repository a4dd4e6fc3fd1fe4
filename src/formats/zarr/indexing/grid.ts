import type { Run } from './selection';

/** The part of a selection that falls in one chunk along one dimension. Its runs count within the chunk. */
export interface Piece {
  readonly chunk: number;
  readonly runs: readonly Run[];
}

/** Visits only the chunks that the runs touch. */
export function splitRuns(runs: readonly Run[], chunkLength: number): Piece[] {
  const pieces = new Map<number, { chunk: number; runs: Run[] }>();
  for (const { start, step, count, at } of runs) {
    for (let done = 0; done < count;) {
      const index = start + done * step;
      const chunk = Math.floor(index / chunkLength);
      const within = index - chunk * chunkLength;
      const room = Math.floor((step > 0 ? chunkLength - 1 - within : within) / Math.abs(step)) + 1;
      const run = { start: within, step, count: Math.min(room, count - done), at: at + done };
      if (!pieces.get(chunk)?.runs.push(run)) pieces.set(chunk, { chunk, runs: [run] });
      done += run.count;
    }
  }
  return [...pieces.values()];
}

/** Whether the pieces are their whole chunk, in order. */
export function isWholeChunk(pieces: readonly Piece[], chunkShape: readonly number[]): boolean {
  return pieces.every(
    ({ runs }, axis) => runs.length === 1 && runs[0]!.count === chunkShape[axis] && runs[0]!.start === 0,
  );
}

/** Every index of a grid, in C order. A grid of no dimensions has one. */
export function* gridIndices(counts: readonly number[]): Generator<number[]> {
  if (counts.includes(0)) return;
  const index = counts.map(() => 0);
  for (let axis = 0; axis >= 0;) {
    yield [...index];
    for (axis = counts.length - 1; axis >= 0 && ++index[axis]! === counts[axis]; axis--) index[axis] = 0;
  }
}

/** Every way of taking one item from each list. */
export function* combinations<T>(lists: readonly (readonly T[])[]): Generator<T[]> {
  for (const index of gridIndices(lists.map(({ length }) => length))) {
    yield index.map((at, axis) => lists[axis]![at]!);
  }
}

export function gridCounts(shape: readonly number[], cellShape: readonly number[]): number[] {
  return shape.map((size, axis) => Math.ceil(size / cellShape[axis]!));
}

export function stridesOf(shape: readonly number[], itemsPerElement = 1): number[] {
  const strides = shape.map(() => itemsPerElement);
  for (let axis = shape.length - 2; axis >= 0; axis--) strides[axis] = strides[axis + 1]! * shape[axis + 1]!;
  return strides;
}

export function flatIndex(index: readonly number[], shape: readonly number[]): number {
  return index.reduce((flat, at, axis) => flat * shape[axis]! + at, 0);
}
