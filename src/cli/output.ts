import { withDecimals } from '@/api/words';

/** JSON in which typed arrays are lists, and NaN and the infinities are null. */
export function toJson(document: unknown): string {
  return JSON.stringify(document, (_key, item: unknown) => {
    if (ArrayBuffer.isView(item)) return Array.from(item as Float64Array);
    return typeof item === 'bigint' ? item.toString() : item;
  });
}

/** Text from a dataset must not steer the terminal: control characters but line ends become visible. */
function inert(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, (code) => `\\x${code.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

export function printText(text: string): void {
  process.stdout.write(`${inert(text)}\n`);
}

export function printDiagnostic(text: string): void {
  process.stderr.write(`${inert(text)}\n`);
}

/** A number with fixed decimals, or a dash where there is none. */
export function fixed(number: number | null | undefined, decimals: number): string {
  return typeof number === 'number' && Number.isFinite(number) ? withDecimals(number, decimals) : '-';
}

export interface Column<Row> {
  readonly title: string;
  readonly cell: (row: Row) => string;
  /** Columns of words are `left`; numbers, the default, line up on the right. */
  readonly align?: 'left';
}

export function formatTable<Row>(rows: readonly Row[], columns: readonly Column<Row>[]): string {
  const lines = [
    columns.map(({ title }) => title),
    ...rows.map((row) => columns.map(({ cell }) => cell(row))),
  ];
  const widths = columns.map((_, at) => lines.reduce((most, line) => Math.max(most, line[at]!.length), 0));
  const pad = (cell: string, at: number) =>
    columns[at]!.align === 'left' ? cell.padEnd(widths[at]!) : cell.padStart(widths[at]!);
  return lines.map((line) => line.map(pad).join('  ').trimEnd()).join('\n');
}

/** Named facts, a line each, with camel-case names put into words. */
export function formatFacts(facts: Readonly<Record<string, unknown>>): string {
  const entries = Object.entries(facts).filter(([, fact]) => fact !== null && fact !== undefined);
  const names = entries.map(([name]) => name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`));
  const width = Math.max(...names.map(({ length }) => length));
  return entries.map(([, fact], at) => `${names[at]!.padEnd(width)}  ${formatFact(fact)}`).join('\n');
}

function formatFact(fact: unknown): string {
  if (Array.isArray(fact)) return fact.map(formatFact).join(', ');
  if (typeof fact === 'number') return String(Number.isInteger(fact) ? fact : Number(fact.toPrecision(8)));
  return typeof fact === 'string' ? fact : toJson(fact);
}
