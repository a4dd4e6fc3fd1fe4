import { type ColumnName, formatValue, type Value } from '@/api/scan/columns';
import { printText, toJson } from '../../output';

/** Prints `{"results": [...]}` as the rows arrive, so that memory does not grow with them. */
export class JsonResults {
  #started = false;

  add(results: readonly unknown[]): void {
    if (results.length === 0) return;
    process.stdout.write(`${this.#started ? ',' : '{"results":['}\n${results.map(toJson).join(',\n')}`);
    this.#started = true;
  }

  /** Ends the document also when `work` fails part way, so that what was printed can be parsed. */
  async around(work: () => Promise<object>): Promise<void> {
    try {
      this.#end({ ...(await work()), complete: true });
    } catch (error) {
      if (this.#started) this.#end({ complete: false });
      throw error;
    }
  }

  #end(facts: object): void {
    process.stdout.write(`${this.#started ? '' : '{"results":['}\n],${toJson(facts).slice(1)}\n`);
  }
}

/** Widths are fixed, as the rows that are still to come cannot be measured. Negative is left-aligned. */
const WIDTHS = {
  run: 5,
  event: 9,
  pol: -3,
  status: -9,
  phi: 8,
  phiError: 8,
  theta: 8,
  thetaError: 10,
  peak: 6,
  snr: 6,
  residual: 8,
} satisfies Partial<Record<ColumnName, number>>;

type Line = Readonly<Partial<Record<ColumnName, Value>>>;
const NAMES = Object.keys(WIDTHS) as (keyof typeof WIDTHS)[];

function padded(cell: (name: ColumnName) => string): string {
  const pad = (text: string, width: number) => (width < 0 ? text.padEnd(-width) : text.padStart(width));
  return NAMES.map((name) => pad(cell(name), WIDTHS[name])).join('  ');
}

function lineOf(row: Line): string {
  const cells = padded((name) => formatValue(name, row[name] ?? null) || '-');
  const leftOut = !row.problem && row.leftOut && `Left out: ${String(row.leftOut)}`;
  const remarks = [row.verdict, row.note, row.problem, row.warnings, leftOut].filter(Boolean).join('; ');
  return `${cells}  ${remarks.replace(/\s+/g, ' ')}`.trimEnd();
}

/** Gives a function that prints rows for people, under one line of titles. */
export function tablePrinter(): (rows: readonly Line[]) => void {
  let titles = [padded(String)];
  return (rows) => {
    if (rows.length === 0) return;
    printText([...titles, ...rows.map(lineOf)].join('\n'));
    titles = [];
  };
}
