import type { BoundColumn } from '../description';
import { damaged } from '../problems';
import { arrayStretch, inPieces, lastAtOrBelow, once, type Storage } from '../storage';
import { Stream } from '../stream';
import { bytesOf, storedBytes, swapBytes, type ValueType } from '../values';
import { indirectStorage } from './array-file';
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

  /** Where the cells of a bucket start in the file, by its place in the index. Bool cells need not fill bytes. */
  startOf(entry: number, cellBits: number): number {
    const { starts, buckets } = this.index;
    const length = Math.ceil(((starts[entry + 1]! - starts[entry]!) * cellBits) / 8);
    return this.buckets.offsetOf(buckets[entry]!, this.columnOffset, length);
  }

  bytes(row: number, length: number): Buffer {
    const entry = lastAtOrBelow(this.index.starts, row);
    const offset = this.startOf(entry, 8 * length) + (row - this.index.starts[entry]!) * length;
    return this.buckets.file.bytes(offset, length);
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

/** For any type but String. Buckets are often of 32 rows, so the loop over them is kept light. */
function fillCells(cells: Cells, type: ValueType): Storage['fill'] {
  const { file } = cells.buckets;
  const { starts } = cells.index;
  return (start, count, size, target) => {
    const cellBits = storedBytes(type, 8 * size);
    const bytes = bytesOf(type, count * size, target);
    for (let entry = lastAtOrBelow(starts, start), done = 0; done < count; entry++) {
      const rows = Math.min(count, starts[entry + 1]! - start) - done;
      const bits = (start + done - starts[entry]!) * cellBits;
      const offset = cells.startOf(entry, cellBits) + Math.floor(bits / 8);
      if (type === 'Bool') file.bitsInto(offset, bits % 8, rows * size, { values: bytes, at: done * size });
      else file.copy(offset, (rows * cellBits) / 8, bytes, (done * cellBits) / 8);
      done += rows;
    }
    if (!file.littleEndian) swapBytes(type, bytes);
  };
}

function directStorage(cells: Cells, column: BoundColumn): Storage {
  const { starts } = cells.index;
  const checked = once(() => {
    const stretch = uniformStretch(column, starts.at(-1)!);
    const cellBits = storedBytes(column.type, 8 * stretch.size);
    for (let entry = 0; entry + 1 < starts.length; entry++) cells.startOf(entry, cellBits);
    return stretch;
  });
  return { stretchAt: checked, fill: fillCells(cells, column.type) };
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
      return indirectStorage(`${path}i`, littleEndian, column.type, fillCells(cells, 'Int64'));
    },
  };
}
