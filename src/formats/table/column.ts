import { ProblemError } from '@/api/problem';
import {
  type DecimalMark,
  isDecimal,
  isMissing,
  isPlain,
  marksIn,
  type Numeral,
  ownMark,
  readNumeral,
  UNCOMPUTED,
  valueOf,
} from './numerals';
import type { Row } from './sheet';
import type { Title } from './titles';
import { convert, measuresSame, type Unit } from './units';

/** What a column needs to know of its table. */
export interface Surroundings {
  readonly name: string;
  readonly separator: string;
  readonly rows: readonly Row[];
  /** The decimal marks that any of its cells show beyond doubt. */
  marks(): ReadonlySet<DecimalMark>;
}

export interface NumberRules {
  /** Empty cells, "NaN" and "n/a" become NaN. Without it they are refused. */
  readonly optional?: boolean;
}

const SPREADSHEET_ERROR = /^#(N\/A|[A-Z/0]+[!?])$/;

const quoted = (cell: string) => `"${cell.length > 40 ? `${cell.slice(0, 40)}…` : cell}"`;

/** "7", "007" and "7.0" are one label, and letter case does not count. For matching, not for showing. */
export function labelKey(label: string): string {
  return label
    .trim()
    .toLowerCase()
    .replace(/^0+(?=\d)/, '')
    .replace(/^(\d+)[.,]0+$/, '$1');
}

export class Column {
  /** Counted from 0. */
  readonly index: number;
  readonly title: Title;
  /** The unit that the file, or the user, gives. */
  readonly statedUnit: Unit | undefined;
  readonly #wantedUnit: Unit | undefined;
  readonly #table: Surroundings;
  #marks: Set<DecimalMark> | undefined;

  constructor(table: Surroundings, index: number, title: Title, units: { stated?: Unit; wanted?: Unit }) {
    this.#table = table;
    this.index = index;
    this.title = title;
    this.statedUnit = units.stated;
    this.#wantedUnit = units.wanted;
  }

  /** An error at a row of this column: `cause` is one or two sentences. */
  problem(row: number, cause: string): ProblemError {
    const { name, rows } = this.#table;
    const title = this.title.text && ` (${this.title.text})`;
    const place = `line ${rows[row]!.line}, column ${this.index + 1}${title}`;
    return new ProblemError('invalid', `${name}, ${place}: ${cause}`);
  }

  /** The cells as they stand, trimmed; '' where there is none. */
  texts(): string[] {
    return this.#table.rows.map(({ cells }) => cells[this.index] ?? '');
  }

  /** Names, none empty. Whole numbers that were saved as "12.0" are "12" again. */
  labels(): string[] {
    const texts = this.texts();
    const empty = texts.indexOf('');
    if (empty >= 0) throw this.problem(empty, 'the cell is empty. Fill it in, or remove the row.');
    const failed = texts.findIndex((text) => SPREADSHEET_ERROR.test(text));
    if (failed >= 0) throw this.#unreadable(failed, 'a name');
    const whole = /^(-?\d+)(?:[.,]0+(?:e\+?0+)?)?$/i;
    const isDotted = texts.some((text) => /^\d+[.,]\d+$/.test(text) && !whole.test(text));
    return isDotted ? texts : texts.map((text) => text.replace(whole, '$1'));
  }

  /** In the unit that the reader asked for. */
  numbers(rules: NumberRules = {}): Float64Array {
    const { strangeUnit } = this.title;
    if (this.#wantedUnit && !this.statedUnit && strangeUnit) {
      throw this.problem(0, `the unit ${quoted(strangeUnit)} is not known. Give it in ${this.#wantedUnit}.`);
    }
    const texts = this.texts();
    const numbers = new Float64Array(texts.length);
    // The quick way, for the millions of cells of text waveforms.
    const isQuick = texts.every(isDecimal) && !this.#table.marks().has(',');
    texts.forEach((cell, row) => {
      numbers[row] = isQuick ? this.#converted(Number(cell), row) : this.#number(cell, row, rules, false);
    });
    if (isQuick) return numbers;
    const unitOf = (cell: string) => (/\D$/.test(cell) ? readNumeral(cell)?.unit : undefined);
    const other = this.statedUnit
      ? undefined
      : texts.map(unitOf).find((unit) => unit && unit !== this.#wantedUnit);
    const bare = other ? texts.findIndex((cell, row) => Math.abs(numbers[row]!) > 0 && !unitOf(cell)) : -1;
    if (bare < 0) return numbers;
    throw this.problem(
      bare,
      `this cell names no unit, and others are in ${other!}. Put the unit in the title.`,
    );
  }

  integers(rules: NumberRules = {}): Float64Array {
    return Float64Array.from(this.texts(), (cell, row) => {
      const number = this.#number(cell, row, rules, true);
      if (Number.isSafeInteger(number) || Number.isNaN(number)) return number;
      throw this.problem(row, `${quoted(cell)} is not a whole number. Correct the cell.`);
    });
  }

  #number(cell: string, row: number, { optional }: NumberRules, isWhole: boolean): number {
    if (isPlain(cell)) return this.#converted(Number(cell), row);
    if (isMissing(cell)) {
      if (optional) return NaN;
      const found = cell ? `${quoted(cell)} stands` : 'the cell is empty';
      throw this.problem(row, `${found} where a number is needed. Fill it in, or remove the row.`);
    }
    const numeral = readNumeral(cell);
    const number = numeral ? valueOf(numeral, this.#markFor(numeral, row, isWhole)) : NaN;
    if (!numeral || !Number.isFinite(number)) throw this.#unreadable(row, 'a number');
    if (isWhole && number >= 1e6 && Number(numeral.exponent) >= numeral.digits.replace(/\D/g, '').length) {
      throw this.problem(row, `${quoted(cell)} has lost its last digits. Save the column as whole numbers.`);
    }
    return this.#converted(number, row, numeral.unit);
  }

  #unreadable(row: number, wanted: string): ProblemError {
    const cell = this.#table.rows[row]!.cells[this.index]!;
    return this.problem(
      row,
      cell === UNCOMPUTED
        ? 'its formula was saved without a result. Recalculate the workbook in a spreadsheet program, and save it.'
        : `${quoted(cell)} is not ${wanted}. Correct the cell.`,
    );
  }

  #converted(number: number, row: number, unit = this.statedUnit): number {
    const wanted = this.#wantedUnit;
    if (unit === this.statedUnit && !(unit && wanted)) return number;
    if (unit && wanted && measuresSame(unit, wanted)) return convert(number, unit, wanted);
    throw this.problem(row, `the unit ${unit ?? ''} does not suit this column. Correct the cell.`);
  }

  /** 1,234 and 1.234 mean what the rest of their column, or else of the table, shows. */
  #markFor({ mark, digits }: Numeral, row: number, isWhole: boolean): DecimalMark {
    if (mark !== 'either') return mark === 'none' ? '.' : mark;
    const own = ownMark(digits);
    const other = own === '.' ? ',' : '.';
    const inColumn = (this.#marks ??= marksIn(this.texts()));
    const marks = inColumn.size > 0 ? inColumn : this.#table.marks();
    if (marks.has(own) && !(isWhole && marks.has(other))) return own;
    if (marks.size === 1 && isWhole) return other;
    if (marks.size === 0) {
      const isContinental = this.#table.separator === ';';
      if (isWhole && !digits.endsWith('000')) return other;
      if (own === '.' ? !(isWhole && isContinental) : isContinental && !isWhole) return own;
    }
    const [small, large] = [digits.replace(',', '.'), digits.replace(own, '')];
    throw this.problem(
      row,
      `"${digits}" could mean ${Number(small)} or ${large}. Save the table with one decimal mark and no thousands separators.`,
    );
  }
}
