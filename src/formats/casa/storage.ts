import { product, type Shape, type Target } from './values';

export type RowRange = readonly [start: number, end: number];

/** Rows, up to `end`, whose cells have one shape. */
export interface Stretch {
  /** Empty for a scalar, and null for an undefined cell. */
  readonly shape: Shape | null;
  /** The elements in each cell. An array without axes has none. */
  readonly size: number;
  readonly end: number;
}

/** How the cells of one column are found. */
export interface Storage {
  /**
   * Checks that the files could hold such a cell, so that its size is safe to allocate. The stretch
   * may stop short of the next change of shape; rows from `limit` on need not be looked at.
   */
  stretchAt(row: number, limit: number): Stretch;
  /** Decodes rows that are known to hold `size` elements each, which is not zero. */
  fill(start: number, count: number, size: number, target: Target): void;
  /**
   * A faster way to decode several ranges end to end, where rows that are apart can be stored side by side.
   * False, with nothing done, unless it knows all the cells to be like the first.
   */
  fillRanges?(ranges: readonly RowRange[], size: number, target: Target): boolean;
}

export function arrayStretch(shape: Shape | null, end: number): Stretch {
  return { shape, size: shape?.length ? product(shape) : 0, end };
}

/** The index of the last of some ascending starts that is not above `row`; -1 if there is none. */
export function lastAtOrBelow(starts: ArrayLike<number>, row: number): number {
  let [low, high] = [0, starts.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (starts[middle]! <= row) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** Fills a range piece by piece. `piece` decodes from `row`, at most `most` rows, and says how many. */
export function inPieces(
  piece: (row: number, most: number, size: number, target: Target) => number,
): Storage['fill'] {
  return (start, count, size, { values, at }) => {
    for (let done = 0; done < count;) {
      done += piece(start + done, count - done, size, { values, at: at + done * size });
    }
  };
}

export function once<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => (made ??= { value: make() }).value;
}
