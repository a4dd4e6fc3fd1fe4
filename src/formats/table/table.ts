import { ProblemError } from '@/api/problem';
import { Column } from './column';
import { findLayout, type Layout } from './layout';
import { type DecimalMark, isNumeral, marksIn } from './numerals';
import type { Row, Sheet } from './sheet';
import { type ColumnSpec, type ColumnSpecs, matchTitles, unitsAnnounced } from './titles';
import type { Unit } from './units';

/** What one column is, when its title does not say or the user knows better. */
export interface Assignment<Key extends string> {
  readonly key: Key;
  readonly unit?: Unit | undefined;
}

/** By position; null leaves a column out. */
export type Assignments<Key extends string> = readonly (Assignment<Key> | null)[];

/** A table whose columns have been found by their titles. */
export class Table<Key extends string> {
  readonly name: string;
  readonly separator: string;
  readonly rows: readonly Row[];
  readonly layout: Layout;
  readonly #sheet: Sheet;
  readonly #specs: ColumnSpecs<Key>;
  readonly #columns = new Map<Key, Column>();
  #marks: Set<DecimalMark> | undefined;

  constructor(sheet: Sheet, specs: ColumnSpecs<Key>, assignments?: Assignments<Key>) {
    this.name = sheet.name;
    this.separator = sheet.separator;
    this.#sheet = sheet;
    this.#specs = specs;
    this.layout = findLayout(sheet, specs);
    this.rows = this.layout.rows;
    if (assignments) this.#assign(assignments);
    else this.#match();
  }

  get width(): number {
    return this.layout.titles.length;
  }

  /** The same rows, with the columns taken by position. */
  assigned(assignments: Assignments<Key>): Table<Key> {
    return new Table(this.#sheet, this.#specs, assignments);
  }

  find(key: Key): Column | undefined {
    return this.#columns.get(key);
  }

  /** Throws if the table has no such column. */
  get(key: Key): Column {
    const column = this.find(key);
    if (column) return column;
    const { header } = this.layout;
    const { names, unit } = this.#specs[key];
    const title = `"${names[0]!.replaceAll(' ', '_')}${unit ? `_${unit}` : ''}"`;
    const found = header?.cells.filter(Boolean).slice(0, 12).join(', ');
    const cause = header
      ? `, line ${header.line}: no column is ${title} (found: ${found!})`
      : ' has no header';
    throw new ProblemError(
      'invalid',
      `${this.name}${cause}. Add or rename a column, with the title ${title}.`,
    );
  }

  /** Any column, with its numbers in `unit`. */
  at(index: number, unit?: Unit): Column {
    return this.#column(index, unit, undefined);
  }

  keyAt(index: number): Key | undefined {
    return [...this.#columns].find(([, column]) => column.index === index)?.[0];
  }

  /** The columns that no key took, and that hold something. */
  unused(): Column[] {
    return this.layout.titles
      .map((_, index) => this.at(index))
      .filter(({ index }) => !this.keyAt(index) && this.rows.some(({ cells }) => cells[index]));
  }

  marks(): ReadonlySet<DecimalMark> {
    return (this.#marks ??= marksIn(this.rows.slice(0, 500).flatMap(({ cells }) => cells)));
  }

  /** Throws unless there are rows, they line up with the header, and the required columns are there. */
  checked(): this {
    for (const [key, spec] of Object.entries(this.#specs) as [Key, ColumnSpec][]) {
      if (spec.required) this.get(key);
    }
    if (this.rows.length === 0) {
      throw new ProblemError('invalid', `${this.name} has a header and no rows. Save the table again.`);
    }
    const crooked = this.rows.find((row) => !this.#linesUp(row));
    if (!crooked) return this;
    throw new ProblemError(
      'invalid',
      `${this.name}, line ${crooked.line}, column ${Math.min(crooked.cells.length, this.width) + 1}: the row has ` +
        `${crooked.cells.length} cells where the table has ${this.width} columns. ` +
        'Give every column a title and a cell, and put quotes round cells that hold the separator.',
    );
  }

  #linesUp({ cells }: Row): boolean {
    const lastIsSpare = this.keyAt(this.width - 1) === undefined;
    // With spaces between cells, nothing shows which cell is the absent one, unless it is a closing remark.
    if (cells.length < this.width) {
      const remarks =
        lastIsSpare &&
        cells.length === this.width - 1 &&
        !this.at(this.width - 1)
          .texts()
          .slice(0, 50)
          .some(isNumeral);
      return this.separator !== ' ' || remarks;
    }
    if (!cells.slice(this.width).some(Boolean)) return true;
    return lastIsSpare && !isNumeral(cells[this.width - 1]!);
  }

  #match(): void {
    for (const [key, [first, ...others]] of matchTitles(this.layout.titles, this.#specs)) {
      const twin = others.find((other) => this.rows.some(({ cells }) => cells[other] !== cells[first!]));
      const { titles, header } = this.layout;
      if (twin !== undefined && titles[twin]!.unit === titles[first!]!.unit) {
        throw new ProblemError(
          'invalid',
          `${this.name}, line ${header!.line}, column ${twin + 1}: "${titles[twin]!.text}" is also the title of ` +
            `column ${first! + 1}, and their cells differ. Rename or remove one of them.`,
        );
      }
      this.#columns.set(key, this.#column(first!, this.#specs[key].unit, undefined));
    }
  }

  #assign(assignments: Assignments<Key>): void {
    assignments.slice(0, this.width).forEach((assignment, index) => {
      if (!assignment) return;
      this.#columns.set(
        assignment.key,
        this.#column(index, this.#specs[assignment.key].unit, assignment.unit),
      );
    });
  }

  #column(index: number, wanted: Unit | undefined, chosen: Unit | undefined): Column {
    const title = this.layout.titles[index]!;
    return new Column(this, index, title, {
      wanted,
      stated: chosen ?? title.unit ?? this.#announced(index, wanted),
    });
  }

  #announced(index: number, wanted: Unit | undefined): Unit | undefined {
    const units = wanted ? unitsAnnounced(this.layout.preamble, wanted) : [];
    if (units.length < 2) return units[0];
    throw new ProblemError(
      'invalid',
      `${this.name}, line ${this.rows[0]?.line ?? 1}, column ${index + 1}: the text above the table speaks of ` +
        `both ${units.join(' and ')}. Put the unit in the column's title.`,
    );
  }
}
