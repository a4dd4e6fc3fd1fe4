import type { ProblemError } from '@/api/problem';
import { damaged, unsupported } from './problems';
import {
  allocate,
  decode,
  type Shape,
  storedBytes,
  type Target,
  type Values,
  type ValueType,
} from './values';

const MAGIC = 0xbebebebe;
const MOST_AXES = 32;

/** A cursor over casacore's AipsIO encoding. Every count is checked against the bytes that are left. */
export class Stream {
  readonly path: string;
  readonly #bytes: Buffer;
  readonly #littleEndian: boolean;
  #at = 0;

  constructor(path: string, bytes: Buffer, littleEndian = false) {
    this.path = path;
    this.#bytes = bytes;
    this.#littleEndian = littleEndian;
  }

  damaged(cause: string): ProblemError {
    return damaged(this.path, cause);
  }

  take(count: number): Buffer {
    return this.#bytes.subarray(this.#advance(count), this.#at);
  }

  bool(): boolean {
    return (this.#bytes[this.#advance(1)]! & 1) === 1;
  }

  u32(): number {
    return this.i32() >>> 0;
  }

  i32(): number {
    const at = this.#advance(4);
    return this.#littleEndian ? this.#bytes.readInt32LE(at) : this.#bytes.readInt32BE(at);
  }

  u64(): number {
    const [first, second] = [this.u32(), this.u32()];
    return this.#littleEndian ? second * 2 ** 32 + first : first * 2 ** 32 + second;
  }

  /** A row number or size, which later versions of an object widen to 64 bits. */
  size(wide: boolean): number {
    return wide ? this.u64() : this.u32();
  }

  string(): string {
    return this.take(this.u32()).toString('utf8');
  }

  /** `count` items, each of which takes at least one byte. */
  list<T>(count: number, item: (index: number) => T): T[] {
    this.#need(count);
    const items: T[] = [];
    while (items.length < count) items.push(item(items.length));
    return items;
  }

  values(type: ValueType, count: number): Values {
    this.#need(storedBytes(type, count));
    const values = allocate(type, count);
    this.valuesInto(type, count, { values, at: 0 });
    return values;
  }

  valuesInto(type: ValueType, count: number, target: Target): void {
    if (type !== 'String')
      decode(this.take(storedBytes(type, count)), this.#littleEndian, type, count, target);
    else for (let index = 0; index < count; index++) target.values[target.at + index] = this.string();
  }

  /** A framed object. Its recorded length must match what the body read, which catches most corruption. */
  object<T>(name: string | RegExp, newestVersion: number, body: (version: number) => T): T {
    const start = this.#at;
    const length = this.u32();
    const found = this.string();
    if (/^(Scalar|Array|Table)KeywordSet$/.test(found))
      throw unsupported(this.path, `a ${found} of the 1990s`);
    if (typeof name === 'string' ? found !== name : !name.test(found)) {
      throw this.damaged(`the object at byte ${start} is not of the expected type`);
    }
    const version = this.u32();
    if (version > newestVersion) throw unsupported(this.path, `version ${version} of ${found}`);
    const result = body(version);
    if (length !== MAGIC && this.#at !== start + length)
      throw this.damaged(`its ${found} has the wrong length`);
    return result;
  }

  topObject<T>(name: string | RegExp, newestVersion: number, body: (version: number) => T): T {
    if (this.u32() !== MAGIC) throw this.damaged("casacore's mark is missing");
    return this.object(name, newestVersion, body);
  }

  /** A number of axes, then the length of each. */
  axes(): Shape {
    return this.list(this.axisCount(), () => this.u32());
  }

  axisCount(): number {
    const count = this.u32();
    if (count > MOST_AXES) throw this.damaged(`an array claims ${count} axes`);
    return count;
  }

  shape(): Shape {
    return this.object('IPosition', 2, (version) =>
      this.list(this.axisCount(), () => this.size(version > 1)),
    );
  }

  block(wide = false): number[] {
    return this.object('Block', 1, () =>
      wide
        ? this.list(this.u32(), () => this.u64())
        : Array.from(this.values('uInt', this.u32()) as Uint32Array),
    );
  }

  map<Key, Value>(key: () => Key, value: () => Value): Map<Key, Value> {
    return this.object('SimpleOrderedMap', 1, () => {
      value();
      const count = this.u32();
      this.u32();
      return new Map(this.list(count, () => [key(), value()] as const));
    });
  }

  #need(count: number): void {
    if (count >= 0 && count <= this.#bytes.length - this.#at) return;
    throw this.damaged(
      this.#bytes.length === 0 ? 'it is empty' : 'it is cut short, or a length in it is wrong',
    );
  }

  #advance(count: number): number {
    this.#need(count);
    this.#at += count;
    return this.#at - count;
  }
}
