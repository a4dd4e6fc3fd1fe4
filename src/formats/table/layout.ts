import { isMissing, isNumeral } from './numerals';
import type { Row, Sheet } from './sheet';
import { type ColumnSpecs, matchTitles, nameOf, readTitle, type Title } from './titles';
import { unitNamed } from './units';

/** Where the table lies within a sheet. */
export interface Layout {
  /** Null when the table has no header. */
  readonly header: Row | null;
  /** One per column; empty texts without a header. */
  readonly titles: readonly Title[];
  /** The text above the rows, besides the header. */
  readonly preamble: string;
  readonly rows: readonly Row[];
}

const ROWS_SEARCHED = 200;
const SUMMARY = /^(grand )?(totals?|sum|mean|average):?$/i;

const filled = ({ cells }: Row) => cells.filter(Boolean);
const usedWidth = ({ cells }: Row) => cells.findLastIndex(Boolean) + 1;
const hasNumbers = ({ cells }: Row) => cells.some(isNumeral);

/** The commonest width of the rows that hold numbers; the larger of two as common. */
function bodyWidth(rows: readonly Row[]): number {
  const searched = rows.slice(0, ROWS_SEARCHED);
  const counts = new Map<number, number>();
  for (const row of searched.some(hasNumbers) ? searched.filter(hasNumbers) : searched) {
    counts.set(usedWidth(row), (counts.get(usedWidth(row)) ?? 0) + 1);
  }
  return [...counts].sort(([a, ofA], [b, ofB]) => ofB - ofA || b - a)[0]![0];
}

/** Where spaces part the cells, a title of several words looks like several. This joins them again. */
function withWholeTitles(sheet: Sheet, specs: ColumnSpecs<string>): Sheet {
  if (sheet.separator !== ' ') return sheet;
  const width = bodyWidth(sheet.rows);
  const known = new Set(Object.values(specs).flatMap(({ names }) => names.map(nameOf)));
  const joined = (row: Row, at: number): Row => {
    if (at >= ROWS_SEARCHED || row.cells.length <= width || row.cells.length > 4 * width || hasNumbers(row))
      return row;
    const byWords: string[] = [];
    for (const word of row.cells) {
      const longer = `${byWords.at(-1) ?? ''} ${word}`;
      if (byWords.length > 0 && (unitNamed(word) ?? known.has(readTitle(longer).name)))
        byWords.splice(-1, 1, longer);
      else byWords.push(word);
    }
    const cells = [row.text.trim().split(/\s{2,}|\t/), byWords].find(({ length }) => length === width);
    return cells ? { ...row, cells } : row;
  };
  return { ...sheet, rows: sheet.rows.map(joined), comments: sheet.comments.map(joined) };
}

/** The row that names most of the wanted columns. A comment must also be as wide as the table. */
function namingRow(sheet: Sheet, specs: ColumnSpecs<string>, width: number): Row | undefined {
  const lastLine = sheet.rows.at(-1)!.line;
  const comments = sheet.comments.filter((row) => row.line < lastLine && usedWidth(row) === width);
  let best: { row: Row; score: number } | undefined;
  for (const row of [...sheet.rows.slice(0, ROWS_SEARCHED), ...comments.slice(0, ROWS_SEARCHED)]) {
    const numbers = row.cells.filter(isNumeral).length;
    const words = row.cells.filter((cell) => cell && !isNumeral(cell)).map((cell) => readTitle(cell));
    const named = matchTitles(words, specs).size;
    // "Run, 476" above the table names a column too, and so may a sentence.
    const doubts = [numbers > 0, usedWidth(row) < width, comments.includes(row)].filter(Boolean).length;
    const score = named / (1 + doubts);
    if (score > (best?.score ?? 0)) best = { row, score };
  }
  return best?.row;
}

/** Without a title that we know, the header is the row of words just above the first full row of numbers. */
function findStart(sheet: Sheet, specs: ColumnSpecs<string>): { header: Row | null; firstLine: number } {
  const width = bodyWidth(sheet.rows);
  const named = namingRow(sheet, specs, width);
  if (named && usedWidth(named) * 2 > width) return { header: named, firstLine: named.line + 1 };
  // A first row that lacks a cell must be refused as data, and not passed over as a title.
  const isData = (row: Row) =>
    usedWidth(row) >= width ? hasNumbers(row) : 2 * row.cells.filter(isNumeral).length >= Math.max(width, 4);
  const first = sheet.rows.find(isData) ?? sheet.rows[0]!;
  const above = [...sheet.rows, ...sheet.comments].filter((row) => row.line < first.line);
  const header = above.findLast((row) => usedWidth(row) === width && !hasNumbers(row));
  return { header: header ?? null, firstLine: first.line };
}

function isRowOfUnits(row: Row | undefined, next: Row | undefined): row is Row {
  if (!row || !next || hasNumbers(row)) return false;
  const isUnit = (cell: string) =>
    /^[([]?-[)\]]?$/.test(cell) || unitNamed(cell.replace(/[()[\]]/g, '')) !== undefined;
  return row.cells.some((cell, at) => isUnit(cell) && isNumeral(next.cells[at] ?? ''));
}

/** A remark, a total or the header again, as where files were joined. */
function isAside(row: Row, header: Row | null, width: number): boolean {
  const first = row.cells.find(Boolean)!;
  if (SUMMARY.test(first)) return true;
  if (header && row.cells.every((cell, at) => cell === (header.cells[at] ?? ''))) return true;
  return (
    width > 1 && /\p{L}{2}.*[ :]/u.test(first.slice(0, 200)) && filled(row).length === 1 && !isMissing(first)
  );
}

export function findLayout(split: Sheet, specs: ColumnSpecs<string>): Layout {
  const sheet = withWholeTitles(split, specs);
  const { header, firstLine } = findStart(sheet, specs);
  const below = sheet.rows.filter(({ line }) => line >= firstLine);
  const commentBelow = sheet.comments.find(({ line }) => line === firstLine);
  const units = [
    isRowOfUnits(below[0], below[1]) && below[0],
    isRowOfUnits(commentBelow, below[0]) && commentBelow,
  ].find((row) => row !== false);
  const width = header ? header.cells.length : bodyWidth(sheet.rows);
  const titles = Array.from({ length: width }, (_, at) =>
    readTitle(header?.cells[at] ?? '', units?.cells[at]),
  );
  const above = [...sheet.comments, ...sheet.rows].filter(
    (row) => row.line < (below[0]?.line ?? firstLine) && row !== header && row !== units,
  );
  return {
    header,
    titles,
    preamble: above.map((row) => filled(row).join(' ')).join('\n'),
    rows: below.filter((row) => row !== units && !isAside(row, header, width)),
  };
}
