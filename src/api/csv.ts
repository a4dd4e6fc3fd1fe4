import { readNumber } from './values';

/** NaN, null and undefined are written as an empty cell. */
export type Cell = string | number | bigint | boolean | null | undefined;

/** What a spreadsheet would run, also behind spaces or earlier guards. */
const FORMULA = /^[\s']*[=+\-@\t\r]/;
const NEEDS_QUOTES = /[",;\t\r\n]|^[\s#]|\s$/;

function guard(text: string): string {
  return FORMULA.test(text) && Number.isNaN(readNumber(text)) ? `'${text}` : text;
}

/** A spreadsheet that expects semicolons or tabs ignores our quotes, and starts a new cell after each. */
const LATER_PIECES = /(?<=[;\t\r\n])[^;\t\r\n]+/g;

function unguard(text: string): string {
  return text.startsWith("'") && guard(text.slice(1)) === text ? text.slice(1) : text;
}

/** Undoes the apostrophes that keep a text cell from being a formula: for reading our own files back. */
export function unguardCell(text: string): string {
  return unguard(text).replace(LATER_PIECES, unguard);
}

function csvCell(cell: Cell): string {
  if (cell === null || cell === undefined || Number.isNaN(cell)) return '';
  if (typeof cell !== 'string') return String(cell);
  const text = guard(cell.replace(LATER_PIECES, guard));
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** One row, with its line end. Text that a spreadsheet would run gains a leading apostrophe. */
export function csvLine(cells: readonly Cell[]): string {
  return `${cells.map(csvCell).join(',')}\n`;
}

/** A `#` line. A spreadsheet splits it into cells like any other, so each of those is guarded too. */
export function csvComment(text: string): string {
  const line = text.replace(/[\r\n]+/g, ' ').replaceAll('"', "'");
  return `# ${line.replace(/(?<=[,;\t])[^,;\t]+/g, guard)}\n`;
}

export function toCsv(
  header: readonly string[],
  rows: Iterable<readonly Cell[]>,
  comments: readonly string[] = [],
): string {
  return [...comments.map(csvComment), csvLine(header), ...Array.from(rows, csvLine)].join('');
}

/** The same from named columns, such as typed arrays. Short columns end in empty cells. */
export function columnsToCsv(
  columns: Readonly<Record<string, ArrayLike<Cell>>>,
  comments: readonly string[] = [],
): string {
  const values = Object.values(columns);
  const length = values.reduce((most, column) => Math.max(most, column.length), 0);
  const rows = Array.from({ length }, (_, row) => values.map((column) => column[row]));
  return toCsv(Object.keys(columns), rows, comments);
}
