import { UNCOMPUTED } from '../numerals';
import { Grid, type Tally } from './grid';
import { attribute, type Element, elements, textOf } from './xml';

type Files = Readonly<Record<string, string>>;

/** 1970-01-01, counted from each of Excel's two epochs. */
const UNIX_EPOCH_DAY = { from1900: 25_569, from1904: 24_107 };
const MS_PER_DAY = 86_400_000;

/** Excel stores a date as a count of days, and only its style says so. Formats 14 to 22 are built in. */
function dateStyles(styles: string): boolean[] {
  const codes = new Map(
    Array.from(elements(styles, 'numFmt'), (format) => [
      attribute(format, 'numFmtId'),
      attribute(format, 'formatCode')?.replace(/"[^"]*"|\[[^[\]]*\]|\\./g, ''),
    ]),
  );
  const [cellStyles] = elements(styles, 'cellXfs');
  return Array.from(elements(cellStyles?.inner ?? '', 'xf'), (style) => {
    const id = attribute(style, 'numFmtId');
    return (Number(id) >= 14 && Number(id) <= 22) || /yy|d\W{1,2}m|m\W{1,2}d/i.test(codes.get(id) ?? '');
  });
}

/** Without its phonetic guide, and with escapes such as `_x000D_` undone. */
function stringIn(xml: string): string {
  return textOf(xml.split(/<(?:\w{1,20}:)?rPh\b/)[0]!, 'v|t').replace(
    /_x([\dA-F]{4})_/gi,
    (_, code: string) => String.fromCharCode(parseInt(code, 16)),
  );
}

function cellReader(files: Files): (cell: Element) => string {
  const book = files['xl/workbook.xml'] ?? '';
  const isSet = (flag: string) => new RegExp(`${flag}="(1|true)"`).test(book);
  const strings = Array.from(elements(files['xl/sharedStrings.xml'] ?? '', 'si'), ({ inner }) =>
    stringIn(inner),
  );
  const isDate = dateStyles(files['xl/styles.xml'] ?? '');
  const epochDay = UNIX_EPOCH_DAY[isSet('date1904') ? 'from1904' : 'from1900'];
  // Scripts cannot work out formulas: they save nothing, or 0, and ask the next reader to do it.
  const placeholders = isSet('fullCalcOnLoad') ? ['', '0'] : [''];
  return (cell) => {
    const [type = 'n', stored] = [attribute(cell, 't'), stringIn(cell.inner)];
    if (type === 's') return strings[Number(stored)] ?? '';
    if (type !== 'n') return stored;
    if (placeholders.includes(stored) && !elements(cell.inner, 'f').next().done) return UNCOMPUTED;
    if (stored === '') return stored;
    const date = new Date(Math.round((Number(stored) - epochDay) * MS_PER_DAY));
    // A count below 1 is a time of day alone.
    const isInstant = isDate[Number(attribute(cell, 's'))] && Number(stored) >= 1 && !Number.isNaN(+date);
    return isInstant ? date.toISOString() : String(Number(stored));
  };
}

/** "C7" is row 6 and column 2. */
function placeOf(reference = ''): { row: number; column: number } | undefined {
  const [, letters, digits] = /^([A-Z]{1,3})(\d+)$/.exec(reference) ?? [];
  if (!letters) return undefined;
  const column = Array.from(letters).reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0);
  return { row: Number(digits) - 1, column: column - 1 };
}

function filled(grid: Grid, xml: string, valueOf: (cell: Element) => string): Grid {
  let row = -1;
  for (const line of elements(xml, 'row')) {
    row = Number(attribute(line, 'r') ?? row + 2) - 1;
    let column = -1;
    for (const cell of elements(line.inner, 'c')) {
      column = placeOf(attribute(cell, 'r'))?.column ?? column + 1;
      grid.set(row, column, valueOf(cell));
    }
  }
  for (const merge of elements(xml, 'mergeCell')) {
    const [first, last] = (attribute(merge, 'ref') ?? '').split(':').map(placeOf);
    if (first && last) grid.mergeDown(first.row, first.column, last.row);
  }
  return grid;
}

/** The sheets that are not hidden. */
export function excelGrids(files: Files, tally: Tally): Grid[] {
  const targets = new Map(
    Array.from(elements(files['xl/_rels/workbook.xml.rels'] ?? '', 'Relationship'), (link) => [
      attribute(link, 'Id'),
      attribute(link, 'Target')?.replace(/^(\/?xl\/)?/, 'xl/'),
    ]),
  );
  const sheets = new Map(
    Array.from(elements(files['xl/workbook.xml'] ?? '', 'sheet'), (sheet) => [
      targets.get(attribute(sheet, '\\w+:id')),
      { name: attribute(sheet, 'name'), isHidden: /hidden/i.test(attribute(sheet, 'state') ?? '') },
    ]),
  );
  const valueOf = cellReader(files);
  return Object.entries(files)
    .filter(([path]) => /^xl\/worksheets\/[^/]+\.xml$/.test(path) && !sheets.get(path)?.isHidden)
    .map(([path, xml]) => filled(new Grid(tally, sheets.get(path)?.name ?? path), xml, valueOf));
}
