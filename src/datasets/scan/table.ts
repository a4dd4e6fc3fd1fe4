import { basename } from 'node:path';
import type { LeftOutChannel } from '@/api/pointing/types';
import { COLUMN_NAMES, type ColumnName, STORED_COLUMNS, type StoredName } from '@/api/scan/columns';
import { STATUSES, statusFrom } from '@/api/scan/row';
import type { ScanTable, TableColumn } from '@/api/scan/table';
import type { Verdict } from '@/api/scan/verdicts';
import { describeLeftOut } from '@/api/scan/words';
import { chunkSpans, openScan, readColumn } from './store';

type Columns = ScanTable['columns'];
export type LoadedName = StoredName & ColumnName;

export const LOADED_NAMES = COLUMN_NAMES.filter((name): name is LoadedName => name in STORED_COLUMNS);

const sharedValues = (length: number) => new Float64Array(new SharedArrayBuffer(8 * length)).fill(NaN);

/** Collects words as codes, so that a million rows hold each word once. */
class WordColumn {
  readonly #values: Float64Array;
  readonly #codes = new Map<string, number>();

  constructor(length: number) {
    this.#values = sharedValues(length);
  }

  set(row: number, word: string | null): void {
    if (!word) return;
    if (!this.#codes.has(word)) this.#codes.set(word, this.#codes.size);
    this.#values[row] = this.#codes.get(word)!;
  }

  /** Codes rise as the words do, so the column sorts like one of numbers. */
  finish(): TableColumn | undefined {
    if (this.#codes.size === 0) return undefined;
    const labels = [...this.#codes.keys()].sort();
    const ranks = new Uint32Array(labels.length);
    labels.forEach((label, rank) => (ranks[this.#codes.get(label)!] = rank));
    const values = this.#values;
    for (let row = 0; row < values.length; row++) {
      if (values[row]! >= 0) values[row] = ranks[values[row]!]!;
    }
    return { values, labels };
  }
}

const LIST_WORDS: Partial<Record<LoadedName, (json: string) => string>> = {
  leftOut: (json) => describeLeftOut(JSON.parse(json) as LeftOutChannel[]),
  warnings: (json) => (JSON.parse(json) as string[]).join(' '),
};

/** The first `length` rows of a column of a store. Undefined if they hold no value. */
export async function loadColumn(path: string, name: LoadedName, length: number) {
  const scan = await openScan(path);
  let numbers: Float64Array | undefined;
  let words: WordColumn | undefined;
  for (const span of chunkSpans(0, length)) {
    const read = await readColumn(scan, name, span);
    if (read instanceof Float64Array) {
      if (numbers ?? read.some(Number.isFinite)) (numbers ??= sharedValues(length)).set(read, span.first);
    } else {
      read.forEach((text, at) => (words ??= new WordColumn(length)).set(span.first + at, text));
    }
  }
  const column: TableColumn | undefined = numbers ? { values: numbers } : words?.finish();
  const inWords = LIST_WORDS[name];
  return column?.labels && inWords ? { ...column, labels: column.labels.map(inWords) } : column;
}

/** Names that tell the inputs apart: their own where those differ, or else their whole paths. */
export function datasetNames(paths: readonly string[]): string[] {
  const names = paths.map((path) => basename(path));
  return new Set(names).size === names.length ? names : [...paths];
}

/** The columns that follow from the stored ones. */
export function derivedColumns({ columns, length }: ScanTable, names: readonly string[]): Columns {
  const { detected, ambiguous, problem, warnings, theta, time, input } = columns;
  const computed = (valueOf: (row: number) => number) => {
    const values = sharedValues(length);
    for (let row = 0; row < length; row++) values[row] = valueOf(row);
    return values;
  };
  const statusCode = (row: number) => {
    const flag = detected?.values[row] ?? NaN;
    const status = statusFrom({
      detected: flag >= 0 ? flag === 1 : null,
      ambiguous: ambiguous?.values[row] === 1,
      isDamaged: (problem?.values[row] ?? NaN) >= 0,
      hasWarnings: (warnings?.values[row] ?? NaN) >= 0,
    });
    return STATUSES.indexOf(status);
  };
  return {
    status: { values: computed(statusCode), labels: STATUSES },
    dataset: input && { values: input.values, labels: names },
    elevation: theta && { values: computed((row) => 90 - theta.values[row]!) },
    subsecond: time && { values: computed((row) => time.values[row]! - Math.floor(time.values[row]!)) },
  };
}

/** Joins each input's verdicts to its rows, by run and event. */
export function verdictColumns(
  { columns, length }: ScanTable,
  given: readonly (readonly Verdict[])[],
): Columns {
  const { input, run, event } = columns;
  if (!input || !event || given.every((verdicts) => verdicts.length === 0)) return {};
  const byEvent = given.map((verdicts) => {
    const lookup = new Map<number, Verdict[]>();
    for (const verdict of verdicts)
      lookup.set(verdict.event, [...(lookup.get(verdict.event) ?? []), verdict]);
    return lookup;
  });
  const [verdicts, notes] = [new WordColumn(length), new WordColumn(length)];
  for (let row = 0; row < length; row++) {
    const candidates = byEvent[input.values[row]!]?.get(event.values[row]!);
    const found = candidates?.find((verdict) => Object.is(verdict.run ?? NaN, run?.values[row] ?? NaN));
    if (!found) continue;
    verdicts.set(row, found.verdict);
    notes.set(row, found.note);
  }
  return { verdict: verdicts.finish(), note: notes.finish() };
}
