// table.f<N>i, which holds the arrays whose shape may differ from row to row.
import { DataFile } from '../data-file';
import { arrayStretch, inPieces, once, type Storage, type Stretch } from '../storage';
import { repeatCell, type Shape, storedBytes, type Target, type ValueType } from '../values';
import { type Cursor, fillFrom, u32At, u64At } from './cursor';

const LONGEST_CELL_HEADER = 4 + 4 * 32;
/** Cells of this size go straight from the disk into the result. */
const LARGE_CELL_BYTES = 1 << 16;

/** Follows a column's offsets to its arrays. An offset of 0 is an undefined cell. */
class Arrays implements Cursor {
  bytes: Buffer = Buffer.alloc(0);
  at = 0;
  end = 0;
  readonly #open: () => { file: DataFile; referenceCountBytes: number };

  constructor(
    path: string,
    readonly littleEndian: boolean,
    readonly offsets: Cursor,
  ) {
    this.#open = once(() => {
      const file = new DataFile(path, littleEndian);
      return { file, referenceCountBytes: file.stream(0, 4).u32() > 0 ? 4 : 0 };
    });
  }

  get file(): DataFile {
    return this.#open().file;
  }

  /** Where the row's number of axes lies in the file; 0 if it has no array. */
  headerOf(row: number): number {
    const { offsets } = this;
    offsets.seek(row, 8);
    this.end = offsets.end;
    const offset = u64At(offsets.bytes, offsets.at, this.littleEndian);
    return offset === 0 ? 0 : offset + this.#open().referenceCountBytes;
  }

  dataOf(row: number): number {
    const header = this.headerOf(row);
    return header + 4 + 4 * this.#wordAt(header);
  }

  seek(row: number, length: number): void {
    const { file } = this;
    this.at = file.load(this.dataOf(row), length);
    this.bytes = file.window;
  }

  hasShape(row: number, shape: Shape | null): boolean {
    const header = this.headerOf(row);
    if (header === 0 || !shape) return header === 0 && !shape;
    if (this.#wordAt(header) !== shape.length) return false;
    for (let axis = 0; axis < shape.length; axis++)
      if (this.#wordAt(header + 4 + 4 * axis) !== shape[axis]) return false;
    return true;
  }

  #wordAt(offset: number): number {
    const { file } = this;
    const at = file.load(offset, 4);
    return u32At(file.window, at, this.littleEndian);
  }
}

function stringsInto(file: DataFile, offset: number, count: number, { values, at }: Target): void {
  const offsets = file.stream(offset, 4 * count);
  for (let index = 0; index < count; index++) {
    const start = offsets.u32();
    values[at + index] =
      start === 0 ? '' : file.bytes(start + 4, file.stream(start, 4).u32()).toString('utf8');
  }
}

function stretchOfOne(arrays: Arrays, type: ValueType, row: number): Stretch {
  const header = arrays.headerOf(row);
  if (header === 0) return arrayStretch(null, arrays.end);
  const { file } = arrays;
  const shape = file.stream(header, Math.max(4, Math.min(LONGEST_CELL_HEADER, file.size - header))).axes();
  const stretch = arrayStretch(shape, arrays.end);
  file.need(arrays.dataOf(row), storedBytes(type, stretch.size));
  return stretch;
}

/** `offsets` points at each row's 64-bit offset into the file. */
export function indirectStorage(
  path: string,
  littleEndian: boolean,
  type: ValueType,
  offsets: Cursor,
): Storage {
  const arrays = new Arrays(path, littleEndian, offsets);
  const fillSmall = fillFrom(arrays, type, littleEndian);
  const fillSingly = inPieces((row, most, size, target) => {
    if (type === 'String') stringsInto(arrays.file, arrays.dataOf(row), size, target);
    else arrays.file.valuesInto(arrays.dataOf(row), type, size, target);
    const count = Math.min(most, arrays.end - row);
    repeatCell(type, size, count, target);
    return count;
  });
  return {
    stretchAt(row, limit) {
      const stretch = stretchOfOne(arrays, type, row);
      let { end } = stretch;
      while (end < limit && arrays.hasShape(end, stretch.shape)) end = arrays.end;
      return { ...stretch, end };
    },
    fill(start, count, size, target) {
      const isSmall = type !== 'String' && storedBytes(type, size) < LARGE_CELL_BYTES;
      (isSmall ? fillSmall : fillSingly)(start, count, size, target);
    },
  };
}
