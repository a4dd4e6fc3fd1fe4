// Columns of small cells have millions of them, so these loops allocate nothing for a row.
import {
  bytesOf,
  repeatCell,
  storedBytes,
  swapBytes,
  type Target,
  unpackBits,
  type ValueType,
} from '../values';

/** Below this, a loop copies faster than `Buffer.copy`. */
const SHORTEST_BULK_COPY = 96;

/** After `seek`, the row's value starts at `bytes[at]`, and holds for the rows up to `end`. */
export interface Cursor {
  readonly bytes: Buffer;
  readonly at: number;
  readonly end: number;
  /** Throws unless `length` bytes of the value are there. */
  seek(row: number, length: number): void;
}

export function u32At(bytes: Buffer, at: number, littleEndian: boolean): number {
  const word = littleEndian
    ? bytes[at]! | (bytes[at + 1]! << 8) | (bytes[at + 2]! << 16) | (bytes[at + 3]! << 24)
    : bytes[at + 3]! | (bytes[at + 2]! << 8) | (bytes[at + 1]! << 16) | (bytes[at]! << 24);
  return word >>> 0;
}

export function u64At(bytes: Buffer, at: number, littleEndian: boolean): number {
  const high = u32At(bytes, littleEndian ? at + 4 : at, littleEndian);
  const low = u32At(bytes, littleEndian ? at : at + 4, littleEndian);
  return high === 0 ? low : high * 2 ** 32 + low;
}

/** A `Storage.fill` for any type but String. */
export function fillFrom(cursor: Cursor, type: ValueType, littleEndian: boolean) {
  return (start: number, count: number, size: number, target: Target): void => {
    const length = storedBytes(type, size);
    const all = bytesOf(type, count * size, target);
    for (let done = 0; done < count;) {
      cursor.seek(start + done, length);
      const { bytes, at } = cursor;
      const to = done * length;
      if (type === 'Bool') unpackBits(bytes, 8 * at, size, { values: all, at: done * size });
      else if (length >= SHORTEST_BULK_COPY) bytes.copy(all, to, at, at + length);
      else for (let byte = 0; byte < length; byte++) all[to + byte] = bytes[at + byte]!;
      const times = Math.min(count, cursor.end - start) - done;
      if (times > 1) repeatCell(type, size, times, { values: target.values, at: target.at + done * size });
      done += times;
    }
    if (!littleEndian) swapBytes(type, all);
  };
}
