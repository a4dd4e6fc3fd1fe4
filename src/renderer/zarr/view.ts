// Which part of an array is shown, and how. Plain data, so that it is restored with the tab.
import type { Request } from '@/api/methods';
import type { ArraySummary } from '@/api/zarr/types';

export type Shown = Required<Request<'zarr.node'>>;
export type SliceRequest = Request<'zarr.slice'>;
export type Mode = 'table' | 'line' | 'image';

export interface DimensionView {
  /** Where it is held while other dimensions are shown. */
  readonly index: number;
  /** The first and last index while it is shown; null for all. */
  readonly range: readonly [number, number] | null;
  /** The coordinates that label it; null for its own. */
  readonly set: string | null;
}

export interface ArrayView {
  /** The array and shape that this is a view of. */
  readonly of: string;
  readonly mode: Mode;
  /** The dimensions that run across and down; -1 where the array has too few. */
  readonly x: number;
  readonly y: number;
  readonly dimensions: readonly DimensionView[];
  readonly part: SliceRequest['part'];
  readonly decode: boolean;
}

/** Past these a view shows the start of its range, and says so. Thinning instead would hide narrow peaks. */
const MOST = { line: 100_000, image: 2048, columns: 64 };
const LONGEST_FOR_TABLE = 16;

export const identityOf = ({ path, shape, dtype }: ArraySummary): string => [path, dtype, ...shape].join(' ');

export function defaultView(array: ArraySummary, isNumeric: boolean): ArrayView {
  const { shape } = array;
  const [x, y] = [shape.length - 1, Math.max(-1, shape.length - 2)];
  const isLong = (axis: number) => isNumeric && (shape[axis] ?? 0) > LONGEST_FOR_TABLE;
  return {
    of: identityOf(array),
    mode: isLong(x) ? (isLong(y) ? 'image' : 'line') : 'table',
    x,
    y,
    dimensions: shape.map(() => ({ index: 0, range: null, set: null })),
    part: 'magnitude',
    decode: true,
  };
}

/** The dimensions that are shown, down and across. A table of one dimension runs down. */
export function freeAxes({ mode, x, y }: ArrayView): { down: number; across: number } {
  if (mode === 'line') return { down: -1, across: x };
  return y < 0 ? { down: x, across: -1 } : { down: y, across: x };
}

/** What to read, and the dimensions whose range is too long to show whole. */
export function windowOf(
  view: ArrayView,
  shape: readonly number[],
): { window: SliceRequest['window']; cut: number[] } {
  const { down, across } = freeAxes(view);
  const cut: number[] = [];
  const window = view.dimensions.map(({ index, range, set }, axis) => {
    const [first, last] =
      axis === down || axis === across ? (range ?? [0, shape[axis]! - 1]) : [index, index];
    const most = view.mode !== 'table' ? MOST[view.mode] : axis === across ? MOST.columns : Infinity;
    if (last - first + 1 > most) cut.push(axis);
    return { start: first, count: Math.min(last - first + 1, most), set: set ?? undefined };
  });
  return { window, cut };
}

/** The same request with another span along one dimension. */
export function withSpan(request: SliceRequest, axis: number, start: number, count: number): SliceRequest {
  return {
    ...request,
    window: request.window.map((side, at) => (at === axis ? { ...side, start, count } : side)),
  };
}

/** Where the value at a row and a column lies among values that come in the array's own order. */
export function placeOf(
  down: number,
  across: number,
  rows: number,
  columns: number,
): (row: number, column: number) => number {
  return down < across ? (row, column) => row * columns + column : (row, column) => column * rows + row;
}
