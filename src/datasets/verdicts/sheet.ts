import Papa from 'papaparse';
import { toCsv, unguardCell } from '@/api/csv';
import { ProblemError } from '@/api/problem';
import type { Verdict, VerdictChange } from '@/api/scan/verdicts';
import { readNumber } from '@/api/values';

const COLUMNS = ['run', 'event', 'verdict', 'note'] as const;
type Column = (typeof COLUMNS)[number];

const keyOf = (run: number | null, event: number) => `${run ?? ''}/${event}`;

/** The text of a verdicts file, taken apart. Columns that a user has added are kept. */
export class VerdictSheet {
  readonly #file: string;
  readonly #header: string[];
  readonly #places: Record<Column, number>;
  readonly #rows = new Map<string, string[]>();

  constructor(file: string, text: string) {
    this.#file = file;
    const [header = [...COLUMNS], ...rows] = parseRows(file, text);
    const names = header.map((name) => name.trim().toLowerCase());
    if (!names.includes('event')) throw unreadable(file, 'its first row names no column "event"');
    const absent = COLUMNS.filter((name) => !names.includes(name));
    const places = COLUMNS.map((name) => [name, [...names, ...absent].indexOf(name)]);
    this.#header = [...header, ...absent];
    this.#places = Object.fromEntries(places) as Record<Column, number>;
    for (const cells of rows) {
      if (cells.slice(header.length).some((cell) => cell.trim() !== '')) {
        throw unreadable(file, `the row that starts "${cells.slice(0, 2).join()}" has too many cells`);
      }
      const { run, event } = this.#read(cells);
      if (this.#rows.has(keyOf(run, event))) throw unreadable(file, `event ${event} has two rows`);
      this.#rows.set(keyOf(run, event), this.#padded(cells));
    }
  }

  get verdicts(): Verdict[] {
    const all = Array.from(this.#rows.values(), (cells) => this.#read(cells));
    return all.filter(({ verdict, note }) => verdict !== null || note !== '');
  }

  change({ run, event, verdict, note }: VerdictChange): Verdict {
    const places = this.#places;
    const cells = this.#rows.get(keyOf(run, event)) ?? this.#padded([]);
    cells[places.run] = String(run ?? '');
    cells[places.event] = String(event);
    if (verdict !== undefined) cells[places.verdict] = verdict ?? '';
    if (note !== undefined) cells[places.note] = note.trim();
    const saysSomething = cells.some((cell, at) => cell !== '' && at !== places.run && at !== places.event);
    if (saysSomething) this.#rows.set(keyOf(run, event), cells);
    else this.#rows.delete(keyOf(run, event));
    return this.#read(cells);
  }

  toString(): string {
    return toCsv(this.#header, this.#rows.values());
  }

  #padded(cells: readonly string[]): string[] {
    return this.#header.map((_, at) => cells[at] ?? '');
  }

  #read(cells: readonly string[]): Verdict {
    const cell = (column: Column) => cells[this.#places[column]] ?? '';
    const number = (column: Column) => {
      const value = readNumber(cell(column));
      if (Number.isInteger(value)) return value;
      throw unreadable(
        this.#file,
        `"${cell(column).slice(0, 40)}" in the column "${column}" is no whole number`,
      );
    };
    return {
      run: cell('run').trim() === '' ? null : number('run'),
      event: number('event'),
      verdict: cell('verdict').trim().toLowerCase() || null,
      note: cell('note').trim(),
    };
  }
}

function parseRows(file: string, text: string): string[][] {
  const delimiter = /[,;\t]/.exec(text)?.[0] ?? ',';
  const { data, errors } = Papa.parse<string[]>(text, { delimiter, skipEmptyLines: 'greedy' });
  if (errors[0]) throw unreadable(file, `the quotes in row ${(errors[0].row ?? 0) + 1} do not match`);
  return data.map((cells) => cells.map(unguardCell));
}

function unreadable(file: string, cause: string): ProblemError {
  return new ProblemError(
    'invalid',
    `${file} cannot be read as verdicts: ${cause}. Mend it in a text editor; until then it is left as it is.`,
  );
}
