import { type Cell, csvLine } from '@/api/csv';
import { isoTime } from '@/api/pointing/result-json';
import { COLUMN_NAMES, STORED_NAMES } from '@/api/scan/columns';
import type { ScanRow } from '@/api/scan/row';
import { type ScanTable, valueAt } from '@/api/scan/table';

function cellOf(name: string, value: unknown): Cell {
  if (name === 'time') return isoTime(value as number | null);
  if (Array.isArray(value)) return value.length > 0 ? JSON.stringify(value) : null;
  return value as Cell;
}

export const SCAN_CSV_HEADER = csvLine(STORED_NAMES);
export const REVIEW_CSV_HEADER = csvLine(COLUMN_NAMES);

export function scanCsvLines(rows: readonly ScanRow[]): string {
  return rows.map((row) => csvLine(STORED_NAMES.map((name) => cellOf(name, row[name])))).join('');
}

export function reviewCsvLines({ table, rows }: { table: ScanTable; rows: Uint32Array }): string {
  const lineOf = (row: number) =>
    csvLine(COLUMN_NAMES.map((name) => cellOf(name, valueAt(table, name, row))));
  return Array.from(rows, lineOf).join('');
}
