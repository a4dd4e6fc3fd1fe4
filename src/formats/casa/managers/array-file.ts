// table.f<N>i, which holds the arrays whose shape may differ from row to row.
import { DataFile } from '../data-file';
import { arrayStretch, inPieces, once, type Storage, type Stretch } from '../storage';
import { bytesOf, type Shape, storedBytes, swapBytes, type Target, type ValueType } from '../values';

const LONGEST_CELL_HEADER = 4 + 4 * 32;
const FEWEST_BLOCK_ROWS = 16;
const MOST_BLOCK_ROWS = 4096;

/** The offsets of one block of rows, as they are stored and as their low and high words. */
const OFFSETS = new BigInt64Array(MOST_BLOCK_ROWS);
const OFFSET_WORDS = new Uint32Array(OFFSETS.buffer);

/** Follows a column's offsets to its arrays. Each is its number of axes, their lengths, and its elements. */
class Arrays {
  readonly #open: () => { file: DataFile; referenceCountBytes: number };
  readonly #fillOffsets: Storage['fill'];
  readonly #type: ValueType;

  constructor(path: string, littleEndian: boolean, type: ValueType, fillOffsets: Storage['fill']) {
    this.#fillOffsets = fillOffsets;
    this.#type = type;
    this.#open = once(() => {
      const file = new DataFile(path, littleEndian);
      return { file, referenceCountBytes: file.u32(0) > 0 ? 4 : 0 };
    });
  }

  stretchOfOne(row: number): Stretch {
    const header = this.#headersOf(row, 1)[0]!;
    if (header === 0) return arrayStretch(null, row + 1);
    const { file } = this.#open();
    const shape = file.stream(header, Math.max(4, Math.min(LONGEST_CELL_HEADER, file.size - header))).axes();
    const stretch = arrayStretch(shape, row + 1);
    file.need(header + 4 + 4 * shape.length, storedBytes(this.#type, stretch.size));
    return stretch;
  }

  /** How many of these rows have the shape, before one has another. */
  countAlike(start: number, count: number, shape: Shape | null): number {
    const headers = this.#headersOf(start, count);
    let row = 0;
    if (!shape) {
      while (row < count && headers[row] === 0) row++;
      return row;
    }
    const { file } = this.#open();
    for (; row < count; row++) {
      const header = headers[row]!;
      if (header === 0 || file.u32(header) !== shape.length) return row;
      for (let axis = 0; axis < shape.length; axis++)
        if (file.u32(header + 4 + 4 * axis) !== shape[axis]) return row;
    }
    return row;
  }

  fill(start: number, count: number, size: number, target: Target): void {
    const { file } = this.#open();
    const { values, at } = target;
    const type = this.#type;
    const headers = this.#headersOf(start, count);
    const length = storedBytes(type, size);
    const bytes = type === 'String' || type === 'Bool' ? undefined : bytesOf(type, count * size, target);
    for (let row = 0; row < count; row++) {
      const data = headers[row]! + 4 + 4 * file.u32(headers[row]!);
      if (bytes) file.copy(data, length, bytes, row * length);
      else if (type === 'Bool') file.bitsInto(data, 0, size, { values, at: at + row * size });
      else stringsInto(file, data, size, { values, at: at + row * size });
    }
    if (bytes && !file.littleEndian) swapBytes(type, bytes);
  }

  /** Where each row's number of axes lies in the file; 0 for an undefined cell. */
  #headersOf(start: number, count: number): Float64Array {
    this.#fillOffsets(start, count, 1, { values: OFFSETS, at: 0 });
    const headers = new Float64Array(count);
    let skipped = -1;
    for (let row = 0; row < count; row++) {
      const offset = OFFSET_WORDS[2 * row]! + 2 ** 32 * OFFSET_WORDS[2 * row + 1]!;
      if (offset === 0) continue;
      // A column without a single array needs no file.
      if (skipped < 0) skipped = this.#open().referenceCountBytes;
      headers[row] = offset + skipped;
    }
    return headers;
  }
}

function stringsInto(file: DataFile, offset: number, count: number, { values, at }: Target): void {
  for (let index = 0; index < count; index++) {
    const start = file.u32(offset + 4 * index);
    values[at + index] = start === 0 ? '' : file.bytes(start + 4, file.u32(start)).toString('utf8');
  }
}

/** `fillOffsets` reads the column of Int64 that holds each row's offset into the file. */
export function indirectStorage(
  path: string,
  littleEndian: boolean,
  type: ValueType,
  fillOffsets: Storage['fill'],
): Storage {
  const arrays = new Arrays(path, littleEndian, type, fillOffsets);
  return {
    stretchAt(row, limit) {
      const stretch = arrays.stretchOfOne(row);
      let { end } = stretch;
      // The blocks grow, so that a shape which changes every few rows wastes few offsets.
      for (let block = FEWEST_BLOCK_ROWS; end < limit; block = Math.min(4 * block, MOST_BLOCK_ROWS)) {
        const alike = arrays.countAlike(end, Math.min(block, limit - end), stretch.shape);
        end += alike;
        if (alike < block) break;
      }
      return { ...stretch, end };
    },
    fill: inPieces((row, most, size, target) => {
      const count = Math.min(most, MOST_BLOCK_ROWS);
      arrays.fill(row, count, size, target);
      return count;
    }),
  };
}
