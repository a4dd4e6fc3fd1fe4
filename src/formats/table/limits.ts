import { ProblemError } from '@/api/problem';

/** Set well above real use. docs/tables.md states them. */
export const TABLE_LIMITS = {
  bytes: 64 * 2 ** 20,
  /** As in a spreadsheet. */
  lines: 2 ** 20,
  lineLength: 2 ** 20,
  cells: 2 ** 23,
} as const;

const EXCESSES = {
  bytes: 'is larger than the 64 MB that a table may be',
  lines: `has more than the ${TABLE_LIMITS.lines} lines that a table may have`,
  lineLength: `has a line of more than the ${TABLE_LIMITS.lineLength} characters that a table may have`,
  cells: `has more than the ${TABLE_LIMITS.cells} cells that a table may have`,
};

export function checkTableSize(name: string, limit: keyof typeof TABLE_LIMITS, count: number): void {
  if (count <= TABLE_LIMITS[limit]) return;
  throw new ProblemError(
    'too-large',
    `${name} ${EXCESSES[limit]}. Split it, or save waveforms as NumPy arrays.`,
  );
}
