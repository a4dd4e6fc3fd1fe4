import type { TableCell } from '@/api/table/methods';
import { addToChecksum } from '@/formats/casa/checksum';
import { elementAt } from '@/formats/casa/keywords';
import type { Column, Table } from '@/formats/casa/table';
import { partsOf, product } from '@/formats/casa/values';
import { orProblem } from './problems';
import { plainKeywords } from './summary';

/** An image is one cell; in a page of rows, its shape is enough. */
const LARGEST_PREVIEWED = 2 ** 18;
const BATCH_MS = 50;

function cellAt(column: Column, row: number, elements: number, isAlone: boolean): TableCell {
  if (column.kind === 'record') return { value: plainKeywords(column.record(row)) };
  const shape = column.shapeAt(row);
  if (!shape) return null;
  if (!isAlone && product(shape) > LARGEST_PREVIEWED) return { shape, values: [] };
  const { values } = column.cell(row);
  const at = (index: number) => elementAt(column.type, values, index);
  if (column.kind === 'scalar') return { value: at(0) };
  const length = Math.min(elements, values.length / partsOf(column.type));
  return { shape, values: Array.from({ length }, (_, index) => at(index)) };
}

export interface Page {
  readonly start: number;
  readonly count: number;
  readonly columns?: readonly string[] | undefined;
  readonly elements: number;
}

export function readPage(table: Table, { start, count, columns, elements }: Page): TableCell[][] {
  const chosen = columns?.map((name) => table.column(name)) ?? table.columns;
  const length = Math.max(0, Math.min(count, table.rows - start));
  return Array.from({ length }, (_, offset) =>
    chosen.map((column) => {
      const { value, problem } = orProblem(() => cellAt(column, start + offset, elements, count === 1));
      return problem ? { problem } : value;
    }),
  );
}

/** Carries a column's checksum on for about one batch's time. */
export function continueChecksum(
  column: Column,
  from: { row: number; crc32: number },
): { row: number; crc32: number } {
  const startedMs = performance.now();
  let { row, crc32 } = from;
  for (const run of column.runs(row)) {
    [row, crc32] = [row + run.count, addToChecksum(crc32, column, run)];
    if (performance.now() - startedMs > BATCH_MS) break;
  }
  return { row, crc32 };
}
