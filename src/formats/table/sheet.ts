import Papa from 'papaparse';
import { unguardCell } from '@/api/csv';
import { ProblemError } from '@/api/problem';
import { checkTableSize, TABLE_LIMITS } from './limits';
import { isNumeral } from './numerals';

export interface Row {
  /** Counted from 1, as an editor does. */
  readonly line: number;
  readonly text: string;
  readonly cells: readonly string[];
}

/** A file cut into cells, before anything is known of its header. Blank rows are gone. */
export interface Sheet {
  readonly name: string;
  /** A space stands for any run of spaces and tabs. */
  readonly separator: string;
  readonly rows: readonly Row[];
  /** Lines marked as comments, without the mark. One of them may be the header. */
  readonly comments: readonly Row[];
}

type Line = Omit<Row, 'cells'>;

const SEPARATORS = ['\t', ';', ',', '|', ' '];
const LINES_JUDGED = 60;
const LONGEST_CELL_LINES = 20;
/** A spreadsheet quotes a comment that holds its separator. "#N/A" and its kin are cells. */
const COMMENT = /^\s*(?:(")#(?= )|#(?!N\/A|[A-Z/0]+[!?])|%|\/\/|!)[#%!]*/;
const DECORATION = /^\s*(```.*|[-=+|:\s]*)$/;

export function splitSheet(text: string, name: string, knownSeparator?: string): Sheet {
  const declared = /^"?sep=(.)"?[,;\t]*\n/i.exec(text);
  const lines = joinQuotedLines(linesOf(text, name))
    .slice(declared ? 1 : 0)
    .filter((line) => !DECORATION.test(line.text));
  const plain = lines.filter((line) => !COMMENT.test(line.text));
  const separator = knownSeparator ?? declared?.[1] ?? chooseSeparator(plain);
  const toRows = (some: readonly Line[]) => rowsOf(some, separator, name);
  const comments = lines
    .filter((line) => COMMENT.test(line.text))
    .map(({ line, text }) => ({ line, text: text.replace(COMMENT, '$1').replace(/^ *columns?:/i, '') }));
  const rows = toRows(plain);
  if (rows.length === 0) throw new ProblemError('invalid', `${name} holds no rows. Save the table again.`);
  const sheet = { name, separator, rows, comments: toRows(comments) };
  return isWrappedInQuotes(sheet) ? unwrapped(sheet) : sheet;
}

function linesOf(text: string, name: string): string[] {
  const lines = text.slice(0, text.endsWith('\n') ? -1 : undefined).split('\n', TABLE_LIMITS.lines + 1);
  checkTableSize(name, 'lines', lines.length);
  for (const { length } of lines) checkTableSize(name, 'lineLength', length);
  return lines;
}

/** Blank rows are dropped. */
function rowsOf(lines: readonly Line[], separator: string, name: string): Row[] {
  let count = 0;
  return lines.flatMap(({ line, text }) => {
    const cells = splitLine(text, separator);
    checkTableSize(name, 'cells', (count += cells.length));
    return cells.some(Boolean) ? { line, text, cells } : [];
  });
}

/** A spreadsheet that did not know the separator keeps each line as one cell, and saves it in quotes. */
function isWrappedInQuotes({ rows }: Sheet): boolean {
  return rows.every(
    ({ cells }) => cells.length === 1 && /[,;\t].*[,;\t]/.test(cells[0]!) && !isNumeral(cells[0]!),
  );
}

function unwrapped(sheet: Sheet): Sheet {
  const lines = sheet.rows.map(({ line, cells }) => ({ line, text: cells[0]! }));
  const separator = chooseSeparator(lines);
  const rows = rowsOf(lines, separator, sheet.name);
  return rows.length > 0 ? { ...sheet, separator, rows } : sheet;
}

/** A quoted cell may hold line ends. A quote that is never closed is an ordinary character. */
function joinQuotedLines(texts: readonly string[]): Line[] {
  const hasOddQuotes = (text: string) => text.includes('"') && text.split('"').length % 2 === 0;
  const lines: Line[] = [];
  for (let at = 0; at < texts.length; at++) {
    const text = texts[at]!;
    const opens = hasOddQuotes(text) && /(^|[,;\t|]) ?"([^"]|"")*$/.test(text.slice(-2000));
    const following = opens ? texts.slice(at + 1, at + LONGEST_CELL_LINES) : [];
    const last = following.findIndex(hasOddQuotes);
    const closes = last >= 0 && /^([^"]|"")*"([,;\t|]|$)/.test(following[last]!.slice(0, 2000));
    const more = closes ? following.slice(0, last + 1) : [];
    lines.push({ line: at + 1, text: more.length > 0 ? [text, ...more].join(' ') : text });
    at += more.length;
  }
  return lines;
}

function splitLine(text: string, separator: string): string[] {
  if (separator === ' ') return splitOnSpaces(text);
  const inner = separator === '|' ? text.trim().replace(/^\|(.*)\|$/, '$1') : text;
  const cells = inner.includes('"') ? splitQuoted(inner, separator) : inner.split(separator);
  const last = cells.length - 1;
  if (cells[last]!.includes(' #')) cells[last] = cells[last]!.replace(/ # .*/, '');
  return cells.map(cleanCell);
}

function splitQuoted(text: string, separator: string): string[] {
  const tight = text.replaceAll(`${separator} "`, `${separator}"`);
  const { data, errors } = Papa.parse<string[]>(tight, { delimiter: separator, newline: '\n' });
  return errors.length === 0 && data[0] ? data[0] : text.split(separator);
}

/** A unit in brackets stays with the name before it. */
function splitOnSpaces(text: string): string[] {
  const cells = text.replace(/\s#\s.*/, '').match(/"[^"]*"|\S+(?: [([][^\s\d()[\]]{1,20}[)\]])?/g) ?? [];
  return cells.map((cell) => cleanCell(cell.replace(/^"(.*)"$/, '$1')));
}

/** Spreadsheets keep text as text with `="007"` or a leading apostrophe. */
function cleanCell(cell: string): string {
  const text = cell.trim();
  if (text.startsWith('=')) return text.replace(/^="(.*)"$/, '$1');
  return text.includes("'") ? unguardCell(text).replace(/^'(?=[\d.-]+$)/, '') : text;
}

/** The separator that cuts most lines into the same number of cells, and most of those into numbers. */
function chooseSeparator(lines: readonly Line[]): string {
  const stride = Math.ceil(lines.length / LINES_JUDGED);
  const judged = lines.filter((_, at) => at % stride === 0);
  const scores = SEPARATORS.map((separator) => {
    const byWidth = new Map<number, number>();
    for (const { text } of judged) {
      const cells = splitLine(text, separator);
      const filled = cells.filter(Boolean).slice(0, 20);
      if (filled.length === 0) continue;
      const score = (cells.length > 1 ? 1 : 0.4) + filled.filter(isNumeral).length / filled.length;
      byWidth.set(cells.length, (byWidth.get(cells.length) ?? 0) + score);
    }
    // Rows of other widths count for a little, since optional cells may be left off their ends.
    const total = [...byWidth.values()].reduce((sum, score) => sum + score, 0);
    return (Math.max(0, ...byWidth.values()) + total) * (separator === ' ' ? 0.95 : 1);
  });
  return SEPARATORS[scores.indexOf(Math.max(...scores))]!;
}
