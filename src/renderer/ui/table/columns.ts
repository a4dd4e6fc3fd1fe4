import type { ReactNode } from 'react';
import { type Cell, toCsv } from '@/api/csv';

export interface Column<Row> {
  readonly key: string;
  readonly title: string;
  readonly unit?: string;
  /** What `Table` sorts by and CSV holds; also what is shown, without `cell`. */
  readonly value?: (row: Row) => Cell;
  readonly cell?: (row: Row, index: number) => ReactNode;
  /** The least width in pixels; spare room is shared in proportion. */
  readonly width?: number;
  /** Text that must never be cut short: the column widens to the longest in view. */
  readonly whole?: (row: Row) => string;
  /** Columns of words are `left`; numbers, the default, line up on the right. */
  readonly align?: 'left';
  readonly sortable?: boolean;
}

export interface Sort {
  readonly key: string;
  readonly descending: boolean;
}

const DEFAULT_WIDTH_PX = 72;
const PADDING_PX = 18;
const DIGIT_PX = 7.8;

export function widthOf<Row>(
  { width = DEFAULT_WIDTH_PX, whole }: Column<Row>,
  inView: readonly Row[],
): number {
  const needed = whole ? inView.map((row) => Math.ceil(PADDING_PX + DIGIT_PX * whole(row).length)) : [];
  return Math.max(width, ...needed);
}

export const isMissing = (cell: Cell) => cell === null || cell === undefined || Number.isNaN(cell);
const collator = new Intl.Collator('en', { numeric: true });

/** Stable. Rows without a value go last, whichever way the rest run. */
export function sortRows<Row>(rows: readonly Row[], value: (row: Row) => Cell, descending: boolean): Row[] {
  return [...rows].sort((rowA, rowB) => {
    const [a, b] = [value(rowA), value(rowB)];
    if (isMissing(a) || isMissing(b)) return Number(isMissing(a)) - Number(isMissing(b));
    const order = typeof a === 'string' ? collator.compare(a, String(b)) : Number(a! > b!) - Number(a! < b!);
    return descending ? -order : order;
  });
}

/** The columns that have a `value`, under their keys. */
export function tableCsv<Row>(
  columns: readonly Column<Row>[],
  rows: readonly Row[],
  comments?: readonly string[],
): string {
  const valued = columns.filter(({ value }) => value);
  return toCsv(
    valued.map(({ key }) => key),
    rows.map((row) => valued.map(({ value }) => value!(row))),
    comments,
  );
}
