// Workbooks of Excel (.xlsx) and LibreOffice (.ods), as the CSV that saving them with full precision would give.
import { strFromU8, unzipSync } from 'fflate';
import { ProblemError } from '@/api/problem';

type Grid = string[][];

const MOST_XML_BYTES = 2 ** 26;
const MOST_ROWS = 2 ** 20;
const MOST_COLUMNS = 2 ** 14;
const MOST_CELLS = 2 ** 23;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const UNIX_EPOCH_DAY = 25_569;
const DAYS_1900_TO_1904 = 1462;

interface Element {
  readonly tag: string;
  readonly inner: string;
}

/** The elements of these names. They do not nest within themselves, so that no XML parser is needed. */
function* elements(xml: string, names: string): Generator<Element> {
  const opening = new RegExp(`<(${names})(?=[\\s/>])[^<>]*>`, 'g');
  for (let found = opening.exec(xml); found; found = opening.exec(xml)) {
    const end = found[0].endsWith('/>')
      ? opening.lastIndex
      : xml.indexOf(`</${found[1]!}>`, opening.lastIndex);
    if (end < 0) return;
    yield { tag: found[0], inner: xml.slice(opening.lastIndex, end) };
    opening.lastIndex = end;
  }
}

const attribute = ({ tag }: Element, name: string) => new RegExp(`\\s${name}="([^"]*)"`).exec(tag)?.[1];

function textOf(xml: string, names: string, separator = ''): string {
  const text = Array.from(elements(xml, names), ({ inner }) => inner).join(separator);
  return text
    .replace(/<text:s\b[^<>]*>/g, ' ')
    .replace(/<[^<>]*>/g, '')
    .replace(/&(#x?)?(\w{1,6});/g, (whole, code?: string, name = '') =>
      code
        ? String.fromCharCode(parseInt(name as string, code === '#x' ? 16 : 10))
        : (ENTITIES[name as string] ?? whole),
    );
}

/** Excel stores a date as a count of days, and only its style says so. */
function dateStyles(styles: string): boolean[] {
  const codes = new Map(
    Array.from(elements(styles, 'numFmt'), (one) => [
      attribute(one, 'numFmtId'),
      attribute(one, 'formatCode'),
    ]),
  );
  const [cellStyles] = elements(styles, 'cellXfs');
  return Array.from(elements(cellStyles?.inner ?? '', 'xf'), (style) => {
    const id = attribute(style, 'numFmtId');
    return (Number(id) >= 14 && Number(id) <= 22) || /yy/i.test(codes.get(id) ?? '');
  });
}

function excelGrids(files: Record<string, string>): Grid[] {
  const strings = Array.from(elements(files['xl/sharedStrings.xml'] ?? '', 'si'), ({ inner }) =>
    textOf(inner, 't'),
  );
  const isDate = dateStyles(files['xl/styles.xml'] ?? '');
  const epochDay =
    UNIX_EPOCH_DAY - (/date1904="(1|true)"/.test(files['xl/workbook.xml'] ?? '') ? DAYS_1900_TO_1904 : 0);
  const valueOf = (cell: Element) => {
    const [type = 'n', stored] = [attribute(cell, 't'), textOf(cell.inner, 'v|t')];
    if (type === 's') return strings[Number(stored)] ?? '';
    if (type !== 'n' || stored === '') return stored;
    if (!isDate[Number(attribute(cell, 's'))]) return String(Number(stored));
    return new Date(Math.round((Number(stored) - epochDay) * 86_400_000)).toISOString();
  };
  const sheets = Object.entries(files).filter(([name]) => /^xl\/worksheets\/[^/]+\.xml$/.test(name));
  return sheets.map(([, xml]) => {
    const grid: Grid = [];
    for (const row of elements(xml, 'row')) {
      const cells: string[] = [];
      for (const cell of elements(row.inner, 'c')) {
        const letters = /^[A-Z]{1,3}/.exec(attribute(cell, 'r') ?? '')?.[0];
        const column = Array.from(letters ?? '').reduce(
          (sum, letter) => 26 * sum + letter.charCodeAt(0) - 64,
          0,
        );
        cells[letters ? column - 1 : cells.length] = valueOf(cell);
      }
      if (cells.some(Boolean))
        grid[Math.min(Number(attribute(row, 'r') ?? grid.length + 1), MOST_ROWS) - 1] = cells;
    }
    return grid;
  });
}

/** Puts an item at the next places of a list, as often as it is repeated. Empty ones only move on. */
function repeated<T>(items: Iterable<readonly [T | undefined, number]>, most: number): T[] {
  const list: T[] = [];
  let next = 0;
  for (const [item, count] of items) {
    for (let at = next; item && at < Math.min(next + count, most); at++) list[at] = item;
    next += count;
  }
  return list;
}

function openDocumentGrids(content: string): Grid[] {
  const repeats = (element: Element, what: string) =>
    Number(attribute(element, `table:number-${what}-repeated`) ?? 1);
  const valueOf = (cell: Element) =>
    attribute(cell, 'office:value') ??
    attribute(cell, 'office:date-value') ??
    textOf(cell.inner.split('</office:annotation>').at(-1)!, 'text:p', ' ');
  const cellsOf = ({ inner }: Element) => {
    const cells = Array.from(
      elements(inner, 'table:table-cell|table:covered-table-cell'),
      (cell) => [valueOf(cell), repeats(cell, 'columns')] as const,
    );
    return cells.some(([text]) => text) ? repeated(cells, MOST_COLUMNS) : undefined;
  };
  return Array.from(elements(content, 'table:table'), ({ inner }) =>
    repeated(
      Array.from(elements(inner, 'table:table-row'), (row) => [cellsOf(row), repeats(row, 'rows')] as const),
      MOST_ROWS,
    ),
  );
}

function filledGrids(bytes: Uint8Array): Grid[] {
  let unpacked = 0;
  const entries = unzipSync(bytes, {
    filter: ({ name, originalSize }) => name.endsWith('.xml') && (unpacked += originalSize) <= MOST_XML_BYTES,
  });
  if (unpacked > MOST_XML_BYTES) return [];
  const files = Object.fromEntries(Object.entries(entries).map(([name, xml]) => [name, strFromU8(xml)]));
  const grids = files['content.xml'] ? openDocumentGrids(files['content.xml']) : excelGrids(files);
  return grids.filter(({ length }) => length > 0);
}

/** Comma-separated text with a line for each row of the workbook's one filled sheet. */
export function workbookText(bytes: Uint8Array, name: string): string {
  let grids: Grid[] = [];
  try {
    grids = filledGrids(bytes);
  } catch {
    // Whatever is wrong with the archive, the remedy is the same.
  }
  const [grid] = grids;
  if (!grid || grids.length > 1 || grid.reduce((cells, row) => cells + row.length, 0) > MOST_CELLS) {
    const cause =
      grids.length > 1 ? `has ${grids.length} sheets with cells in them` : 'cannot be read as a workbook';
    throw new ProblemError(
      'invalid',
      `${name} ${cause}. Save the sheet that you mean as CSV, and name that file.`,
    );
  }
  const quoted = (cell: string) =>
    (/[,"]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell).replace(/\s/g, ' ');
  return grid.map((cells) => cells.map(quoted).join(',')).join('\n');
}
