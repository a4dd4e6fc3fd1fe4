import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { errorCode, ProblemError } from '@/api/problem';
import { damaged } from './problems';
import { Stream } from './stream';
import { bytesOf, decode, storedBytes, swapBytes, type Target, type ValueType } from './values';

const WINDOW_BYTES = 1 << 16;
const MOST_METADATA_BYTES = 1 << 28;

/** One file of a table. It is opened for each read, so nothing needs closing; small reads share a window. */
export class DataFile {
  readonly path: string;
  readonly size: number;
  readonly littleEndian: boolean;
  /** The bytes last loaded. A new load makes a new buffer, so views of this one stay valid. */
  window = Buffer.alloc(0);
  #windowStart = 0;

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

  /** Makes `window` hold these bytes, and gives their place in it. */
  load(offset: number, length: number): number {
    const at = offset - this.#windowStart;
    if (at >= 0 && length >= 0 && at + length <= this.window.length) return at;
    this.need(offset, length);
    if (length > MOST_METADATA_BYTES) {
      throw new ProblemError(
        'too-large',
        `${this.path} holds a structure of over 256 MiB, which is the limit.`,
      );
    }
    const window = Buffer.allocUnsafe(Math.min(Math.max(length, WINDOW_BYTES), this.size - offset));
    this.#fill(window, offset);
    [this.window, this.#windowStart] = [window, offset];
    return 0;
  }

  bytes(offset: number, length: number): Buffer {
    const at = this.load(offset, length);
    return this.window.subarray(at, at + length);
  }

  /** Without a length, it runs to the end of the file, which must hold something. */
  stream(offset = 0, length = Math.max(this.size - offset, 1), littleEndian = this.littleEndian): Stream {
    return new Stream(this.path, this.bytes(offset, length), littleEndian);
  }

  /** Elements of any type but String. Large ranges go straight from the disk into the target. */
  valuesInto(offset: number, type: ValueType, count: number, target: Target): void {
    const length = storedBytes(type, count);
    if (type === 'Bool' || length < WINDOW_BYTES) {
      decode(this.bytes(offset, length), this.littleEndian, type, count, target);
      return;
    }
    this.need(offset, length);
    const bytes = bytesOf(type, count, target);
    this.#fill(bytes, offset);
    if (!this.littleEndian) swapBytes(type, bytes);
  }

  #fill(bytes: Buffer, offset: number): void {
    const descriptor = openSync(this.path, 'r');
    try {
      for (let done = 0; done < bytes.length;) {
        const read = readSync(descriptor, bytes, done, bytes.length - done, offset + done);
        if (read === 0) throw damaged(this.path, 'it shrank while it was being read');
        done += read;
      }
    } finally {
      closeSync(descriptor);
    }
  }
}
