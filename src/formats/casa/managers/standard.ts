import type { BoundColumn } from '../description';
import { damaged } from '../problems';
import { arrayStretch, inPieces, lastAtOrBelow, type Storage } from '../storage';
import { Stream } from '../stream';
import { storedBytes, unpackBits } from '../values';
import { indirectStorage } from './array-file';
import type { Cursor } from './cursor';
import { type Manager, type ManagerSource, uniformStretch } from './manager';
import { type RowIndex, StandardBuckets } from './standard-buckets';

const STRING_REFERENCE_BYTES = 12;
const LONGEST_INLINE_STRING = 8;

/** One column's cells in the data buckets. */
class Cells {
  constructor(
    readonly buckets: StandardBuckets,
    readonly index: RowIndex,
    readonly columnOffset: number,
  ) {}

  /** Where a row's cell starts, and where the rows of its bucket end. Bool cells need not fill bytes. */
  locate(row: number, cellBits: number) {
    const entry = lastAtOrBelow(this.index.starts, row);
    const [first, end] = [this.index.starts[entry]!, this.index.starts[entry + 1]!];
    const length = Math.ceil(((end - first) * cellBits) / 8);
    const start = this.buckets.offsetOf(this.index.buckets[entry]!, this.columnOffset, length);
    const bits = (row - first) * cellBits;
    return { offset: start + Math.floor(bits / 8), bit: bits % 8, end };
  }

  bytes(row: number, length: number): Buffer {
    return this.buckets.file.bytes(this.locate(row, 8 * length).offset, length);
  }

  stream(row: number, length: number): Stream {
    const { file } = this.buckets;
    return new Stream(file.path, this.bytes(row, length), file.littleEndian);
  }

  /** The bytes that a string reference stands for. Only scalars are ever kept in the reference itself. */
  referenced(row: number, longestInline: number): Buffer {
    const reference = this.stream(row, STRING_REFERENCE_BYTES);
    const [bucket, offset, length] = [reference.i32(), reference.i32(), reference.u32()];
    if (length <= longestInline) return this.bytes(row, STRING_REFERENCE_BYTES).subarray(0, length);
    return this.buckets.stringBytes(bucket, offset, length);
  }
}

/** Over cells of whole bytes, a bucket at a time. */
class CellCursor implements Cursor {
  bytes: Buffer = Buffer.alloc(0);
  at = 0;
  end = 0;
  #firstHeld = 0;
  #endHeld = 0;

  constructor(readonly cells: Cells) {}

  seek(row: number, length: number): void {
    if (row < this.#firstHeld || row >= this.#endHeld) {
      const { offset, end } = this.cells.locate(row, 8 * length);
      this.bytes = this.cells.buckets.file.bytes(offset, (end - row) * length);
      [this.#firstHeld, this.#endHeld] = [row, end];
    }
    this.at = (row - this.#firstHeld) * length;
    this.end = row + 1;
  }
}

function directStorage(cells: Cells, column: BoundColumn): Storage {
  const { type } = column;
  const { file } = cells.buckets;
  const cell = uniformStretch(column, 0);
  const cellBits = storedBytes(type, 8 * cell.size);
  return {
    stretchAt: (row) => ({ ...cell, end: cells.locate(row, cellBits).end }),
    fill: inPieces((row, most, size, target) => {
      const { offset, bit, end } = cells.locate(row, cellBits);
      const count = Math.min(most, end - row);
      if (type !== 'Bool') file.valuesInto(offset, type, count * size, target);
      else unpackBits(file.bytes(offset, storedBytes(type, bit + count * size)), bit, count * size, target);
      return count;
    }),
  };
}

function stringStorage(cells: Cells, column: BoundColumn): Storage {
  return {
    stretchAt: (row) => uniformStretch(column, row + 1),
    fill: inPieces((row, _most, _size, { values, at }) => {
      if (column.maxLength === 0) values[at] = cells.referenced(row, LONGEST_INLINE_STRING).toString('utf8');
      else values[at] = cells.bytes(row, column.maxLength).toString('utf8').split('\0', 1)[0]!;
      return 1;
    }),
  };
}

function stringArrayStorage(cells: Cells, { fixedShape }: BoundColumn): Storage {
  function cellAt(row: number) {
    const bytes = cells.referenced(row, 0);
    const stream = new Stream(cells.buckets.file.path, bytes);
    if (fixedShape || bytes.length === 0) return { stream, shape: fixedShape, filled: bytes.length > 0 };
    return { stream, shape: stream.axes(), filled: stream.i32() !== 0 };
  }
  return {
    stretchAt: (row) => arrayStretch(cellAt(row).shape, row + 1),
    fill: inPieces((row, _most, size, target) => {
      const { stream, filled } = cellAt(row);
      if (filled) stream.valuesInto('String', size, target);
      return 1;
    }),
  };
}

export function openStandard({ path, spec, littleEndian, columns }: ManagerSource): Manager {
  const stream = new Stream(path, spec);
  const { offsets, indexNumbers } = stream.topObject('SSM', 2, () => {
    stream.string();
    return { offsets: stream.block(), indexNumbers: stream.block() };
  });
  const buckets = new StandardBuckets(path, littleEndian);
  const bySlot = columns.map((_, slot) => {
    const [index, offset] = [buckets.indices[indexNumbers[slot] ?? -1], offsets[slot]];
    if (!index || offset === undefined) throw damaged(path, 'it lacks the index of a column');
    return new Cells(buckets, index, offset);
  });
  return {
    rows: bySlot.reduce((least, { index }) => Math.min(least, index.starts.at(-1)!), Infinity),
    storage(slot) {
      const [column, cells] = [columns[slot]!, bySlot[slot]!];
      if (column.type === 'String') {
        return column.kind === 'scalar' ? stringStorage(cells, column) : stringArrayStorage(cells, column);
      }
      if (column.direct) return directStorage(cells, column);
      return indirectStorage(`${path}i`, littleEndian, column.type, new CellCursor(cells));
    },
  };
}
