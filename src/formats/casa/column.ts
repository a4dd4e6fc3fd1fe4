import { ProblemError } from '@/api/problem';
import type { ColumnDescription } from './description';
import { type Keywords, readRecord } from './keywords';
import { once, type RowRange, type Storage, type Stretch } from './storage';
import { Stream } from './stream';
import {
  allocate,
  memoryBytes,
  type NumberArray,
  sameShape,
  type Shape,
  type Values,
  type ValueType,
} from './values';

const RUN_BYTES = 8 * 2 ** 20;
const MOST_READ_BYTES = 2 ** 30;

/** Consecutive cells of one shape. */
export interface Run {
  readonly start: number;
  readonly count: number;
  /** Empty for scalars, and null for undefined cells. The first axis varies fastest. */
  readonly shape: Shape | null;
  /** Flat, row after row. A Bool is 0 or 1; a complex number is its real part, then its imaginary. */
  readonly values: Values;
}

export interface ColumnSource {
  readonly tablePath: string;
  readonly rows: number;
  readonly description: ColumnDescription;
  readonly manager: string;
  /** Called at the first read, so that one unreadable column leaves the others readable. */
  readonly storage: () => Storage;
}

export class Column {
  readonly name: string;
  readonly kind: ColumnDescription['kind'];
  readonly type: ValueType;
  readonly fixedShape: Shape | null;
  readonly keywords: Keywords;
  readonly manager: string;
  readonly source: ColumnSource;

  constructor(source: ColumnSource) {
    const { name, kind, type, fixedShape, keywords } = source.description;
    this.name = name;
    this.kind = kind;
    this.type = type;
    this.fixedShape = fixedShape;
    this.keywords = keywords;
    this.manager = source.manager;
    this.source = { ...source, storage: once(source.storage) };
  }

  shapeAt(row: number): Shape | null {
    this.#checkRange(row, 1);
    return this.source.storage().stretchAt(row, row + 1).shape;
  }

  cell(row: number): Run {
    return this.read(row, 1);
  }

  /** Rows whose cells share a shape. */
  read(start = 0, count = this.source.rows - start): Run {
    this.#checkRange(start, count);
    if (count === 0) {
      return {
        start,
        count,
        shape: this.kind === 'scalar' ? [] : this.fixedShape,
        values: allocate(this.type, 0),
      };
    }
    return this.#run(start, this.#evenStretch(start, start + count));
  }

  /** Ranges of rows, none empty, whose cells share a shape, end to end. `into` is used if it is large enough. */
  gather(ranges: readonly RowRange[], into?: ArrayBuffer): Pick<Run, 'shape' | 'values'> {
    let count = 0;
    for (const range of ranges) {
      this.#checkRange(range[0], range[1] - range[0]);
      count += range[1] - range[0];
    }
    const first = ranges[0]![0];
    const storage = this.source.storage();
    const { shape, size } = storage.stretchAt(first, first + 1);
    const values = this.#allocate(first, size * count, into);
    if (size > 0 && storage.fillRanges?.(ranges, size, { values, at: 0 })) return { shape, values };
    let done = 0;
    for (const [start, end] of ranges) {
      if (!sameShape(this.#evenStretch(start, end).shape, shape)) throw this.#changesShape(start);
      if (size > 0) storage.fill(start, end - start, size, { values, at: done * size });
      done += end - start;
    }
    return { shape, values };
  }

  /** The shapes of some rows, without their values. */
  *stretches(start: number, count: number): Generator<Stretch> {
    this.#checkRange(start, count);
    for (let row = start; row < start + count;) {
      const stretch = this.#stretch(row, start + count, Infinity);
      yield stretch;
      row = stretch.end;
    }
  }

  /** Any rows in bounded memory: a run ends where the shape changes, or at `maxBytes` (or one cell). */
  *runs(start = 0, count = this.source.rows - start, maxBytes = RUN_BYTES): Generator<Run> {
    this.#checkRange(start, count);
    for (let row = start; row < start + count;) {
      const stretch = this.#stretch(row, start + count, maxBytes);
      yield this.#run(row, stretch);
      row = stretch.end;
    }
  }

  numbers(start?: number, count?: number): Float64Array {
    if (this.type === 'String') throw this.#invalid('holds text where numbers are needed');
    const values = this.read(start, count).values as NumberArray;
    if (values instanceof BigInt64Array) return Float64Array.from(values, Number);
    return values instanceof Float64Array ? values : new Float64Array(values);
  }

  strings(start?: number, count?: number): string[] {
    if (this.type !== 'String') throw this.#invalid('holds numbers where text is needed');
    return this.read(start, count).values as string[];
  }

  /** A cell of a record column. */
  record(row: number): Keywords {
    const bytes = Buffer.from(this.cell(row).values as Uint8Array);
    if (bytes.length === 0) return {};
    const stream = new Stream(this.#subject(), bytes);
    stream.u32();
    return readRecord(stream);
  }

  #stretch(start: number, limit: number, maxBytes: number): Stretch {
    const storage = this.source.storage();
    const first = storage.stretchAt(start, start + 1);
    const fitting = Math.floor(maxBytes / Math.max(1, memoryBytes(this.type, first.size)));
    const last = Math.min(limit, start + Math.max(1, fitting));
    let { end } = first;
    while (end < last) {
      const next = storage.stretchAt(end, last);
      if (!sameShape(next.shape, first.shape)) break;
      end = next.end;
    }
    return { ...first, end: Math.min(end, last) };
  }

  #evenStretch(start: number, end: number): Stretch {
    const stretch = this.#stretch(start, end, Infinity);
    if (stretch.end < end) throw this.#changesShape(stretch.end);
    return stretch;
  }

  #run(start: number, { shape, size, end }: Stretch): Run {
    const count = end - start;
    const values = this.#allocate(start, size * count);
    if (size > 0) this.source.storage().fill(start, count, size, { values, at: 0 });
    return { start, count, shape, values };
  }

  #allocate(row: number, elements: number, into?: ArrayBuffer): Values {
    if (memoryBytes(this.type, elements) <= MOST_READ_BYTES) return allocate(this.type, elements, into);
    throw new ProblemError(
      'too-large',
      `${this.#subject()} needs more than 1 GiB for one read from row ${row}, which is the limit. ` +
        'Split the table with CASA.',
    );
  }

  #changesShape(row: number): ProblemError {
    return this.#invalid(`changes the shape of its cells at row ${row}`);
  }

  #checkRange(start: number, count: number): void {
    const { rows } = this.source;
    if (Number.isInteger(start) && start >= 0 && count >= 0 && start + count <= rows) return;
    throw this.#invalid(`has ${rows} rows, so it lacks row ${start < 0 ? start : Math.max(start, rows)}`);
  }

  #subject(): string {
    return `Column ${this.name} of ${this.source.tablePath}`;
  }

  #invalid(cause: string): ProblemError {
    return new ProblemError(
      'invalid',
      `${this.#subject()} ${cause}. Check the table with "boresight table".`,
    );
  }
}
