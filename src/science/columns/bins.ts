import type { Extent } from '@/api/scan/table';

export interface Axis {
  readonly values: Float64Array;
  readonly extent: Extent;
  readonly bins: number;
}

/** The least and greatest finite value, of the masked rows if there is a mask. Null if there is none. */
export function extentOf(values: Float64Array, mask?: Uint8Array): Extent | null {
  let min = Infinity;
  let max = -Infinity;
  for (let row = 0; row < values.length; row++) {
    const value = values[row]!;
    if (!Number.isFinite(value) || mask?.[row] === 0) continue;
    if (value < min) min = value;
    if (value > max) max = value;
  }
  return min <= max ? [min, max] : null;
}

/** Rows are binned apart by their value in a mask: 0 for the rest, 1 if kept, and 2 if kept but flagged. */
type Layers<Bins> = Record<'rest' | 'kept' | 'flagged', Bins>;
const LAYER_COUNT = 3;
const layersOf = <Bins>(layer: (at: number) => Bins) => ({
  rest: layer(0),
  kept: layer(1),
  flagged: layer(2),
});

/** Counts per bin. The last bin includes its upper edge. */
export function histogram(axis: Axis, mask: Uint8Array): Layers<Uint32Array> {
  const { values, bins } = axis;
  const [min, max] = axis.extent;
  const scale = bins / (max - min);
  const counts = new Uint32Array(LAYER_COUNT * bins);
  for (let row = 0; row < values.length; row++) {
    const value = values[row]!;
    if (!(value >= min && value <= max)) continue;
    counts[mask[row]! * bins + Math.min(bins - 1, ((value - min) * scale) | 0)]!++;
  }
  return layersOf((at) => counts.slice(at * bins, (at + 1) * bins));
}

/** One row for each occupied cell of a grid, with the number of rows that it stands for. */
export interface Thinned {
  readonly rows: Uint32Array;
  readonly counts: Uint32Array;
}

/** Thins a scatter plot to what can be seen, so that no outlier is lost as it would be by sampling. */
export function thin(x: Axis, y: Axis, mask: Uint8Array): Layers<Thinned> {
  const [[left, right], [bottom, top]] = [x.extent, y.extent];
  const [xScale, yScale] = [x.bins / (right - left), y.bins / (top - bottom)];
  const cells = x.bins * y.bins;
  const [counts, firstRows] = [new Uint32Array(LAYER_COUNT * cells), new Uint32Array(LAYER_COUNT * cells)];
  for (let row = 0; row < mask.length; row++) {
    const across = x.values[row]!;
    const up = y.values[row]!;
    if (!(across >= left && across <= right && up >= bottom && up <= top)) continue;
    const cell =
      mask[row]! * cells +
      Math.min(y.bins - 1, ((up - bottom) * yScale) | 0) * x.bins +
      Math.min(x.bins - 1, ((across - left) * xScale) | 0);
    if (counts[cell]!++ === 0) firstRows[cell] = row;
  }
  const occupied = (start: number): Thinned => {
    const layer = counts.subarray(start, start + cells);
    return {
      rows: firstRows.subarray(start, start + cells).filter((_, cell) => layer[cell]! > 0),
      counts: layer.filter((count) => count > 0),
    };
  };
  return layersOf((at) => occupied(at * cells));
}
