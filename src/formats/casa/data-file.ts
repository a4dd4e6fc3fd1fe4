import { statSync } from 'node:fs';
import { errorCode, ProblemError } from '@/api/problem';
import { type Page, PAGE_BYTES, pageOf, readInto } from './pages';
import { damaged } from './problems';
import { Stream } from './stream';
import { bytesOf, storedBytes, swapBytes, type Target, unpackBits, type ValueType } from './values';

const MOST_METADATA_BYTES = 1 << 28;
/** Below this, a loop copies faster than `Buffer.copy`. */
const SHORTEST_BULK_COPY = 64;
/** From this length, a read goes straight from the disk into its target. */
const SHORTEST_DIRECT_READ = 1 << 14;
const NO_PAGE: Page = { bytes: Buffer.alloc(0), start: 0, end: -1 };

/** One file of a table. Nothing needs closing. Millions of cells may be read one by one, so that allocates nothing. */
export class DataFile {
  readonly path: string;
  readonly size: number;
  readonly littleEndian: boolean;
  readonly #pages = new Map<number, Page>();
  #page = NO_PAGE;

  constructor(path: string, littleEndian = false) {
    this.path = path;
    this.littleEndian = littleEndian;
    try {
      const found = statSync(path);
      if (!found.isFile()) throw damaged(path, 'it is not an ordinary file');
      this.size = found.size;
    } catch (error) {
      if (errorCode(error) !== 'ENOENT') throw error;
      throw new ProblemError('damaged', `${path} is missing. Copy the whole table again from its source.`);
    }
  }

  /** Throws unless the file has these bytes. */
  need(offset: number, length: number): void {
    if (offset >= 0 && length >= 0 && offset + length <= this.size) return;
    if (this.size === 0)
      throw damaged(this.path, 'it is empty, as after an interrupted write or on a full disk');
    throw damaged(this.path, `it is cut short, with ${this.size} bytes where ${offset + length} are needed`);
  }

  bytes(offset: number, length: number): Buffer {
    this.need(offset, length);
    if (length > MOST_METADATA_BYTES) {
      throw new ProblemError(
        'too-large',
        `${this.path} holds a structure of over 256 MiB, which is the limit.`,
      );
    }
    const bytes = Buffer.allocUnsafe(length);
    this.copy(offset, length, bytes, 0);
    return bytes;
  }

  /** Without a length, it runs to the end of the file, which must hold something. */
  stream(offset = 0, length = Math.max(this.size - offset, 1), littleEndian = this.littleEndian): Stream {
    return new Stream(this.path, this.bytes(offset, length), littleEndian);
  }

  u32(offset: number): number {
    const { bytes, start } = this.#load(offset, 4);
    const at = offset - start;
    const word = this.littleEndian
      ? bytes[at]! | (bytes[at + 1]! << 8) | (bytes[at + 2]! << 16) | (bytes[at + 3]! << 24)
      : bytes[at + 3]! | (bytes[at + 2]! << 8) | (bytes[at + 1]! << 16) | (bytes[at]! << 24);
    return word >>> 0;
  }

  copy(offset: number, length: number, target: Buffer, to: number): void {
    if (length >= SHORTEST_DIRECT_READ) {
      this.need(offset, length);
      readInto(this, offset, length, target, to);
      return;
    }
    const { bytes, start } = this.#load(offset, length);
    const at = offset - start;
    if (length >= SHORTEST_BULK_COPY) bytes.copy(target, to, at, at + length);
    else for (let byte = 0; byte < length; byte++) target[to + byte] = bytes[at + byte]!;
  }

  /** Packed Bools, from bit `firstBit` of the byte at `offset`. */
  bitsInto(offset: number, firstBit: number, count: number, target: Target): void {
    const length = Math.ceil((firstBit + count) / 8);
    const { bytes, start } =
      length <= PAGE_BYTES
        ? this.#load(offset, length)
        : { bytes: this.bytes(offset, length), start: offset };
    unpackBits(bytes, 8 * (offset - start) + firstBit, count, target);
  }

  /** Elements of any type but String. */
  valuesInto(offset: number, type: ValueType, count: number, target: Target): void {
    if (type === 'Bool') {
      this.bitsInto(offset, 0, count, target);
      return;
    }
    const bytes = bytesOf(type, count, target);
    this.copy(offset, storedBytes(type, count), bytes, 0);
    if (!this.littleEndian) swapBytes(type, bytes);
  }

  /** The page is good until the next is loaded, from any file. */
  #load(offset: number, length: number): Page {
    if (offset >= this.#page.start && offset + length <= this.#page.end) return this.#page;
    this.need(offset, length);
    return (this.#page = pageOf(this, this.#pages, offset, length));
  }
}
