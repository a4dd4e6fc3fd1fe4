/** A complex number is two parts, real then imaginary. A Bool is one bit on disk and one byte in memory. */
const TYPES = {
  Bool: { code: 0, arrayCode: 13, parts: 1, array: Uint8Array },
  Char: { code: 1, arrayCode: 14, parts: 1, array: Int8Array },
  uChar: { code: 2, arrayCode: 15, parts: 1, array: Uint8Array },
  Short: { code: 3, arrayCode: 16, parts: 1, array: Int16Array },
  uShort: { code: 4, arrayCode: 17, parts: 1, array: Uint16Array },
  Int: { code: 5, arrayCode: 18, parts: 1, array: Int32Array },
  uInt: { code: 6, arrayCode: 19, parts: 1, array: Uint32Array },
  Float: { code: 7, arrayCode: 20, parts: 1, array: Float32Array },
  Double: { code: 8, arrayCode: 21, parts: 1, array: Float64Array },
  Complex: { code: 9, arrayCode: 22, parts: 2, array: Float32Array },
  DComplex: { code: 10, arrayCode: 23, parts: 2, array: Float64Array },
  String: { code: 11, arrayCode: 24, parts: 1, array: null },
  Int64: { code: 29, arrayCode: 30, parts: 1, array: BigInt64Array },
} as const;

export type ValueType = keyof typeof TYPES;
export type NumberArray =
  | Uint8Array
  | Int8Array
  | Int16Array
  | Uint16Array
  | Int32Array
  | Uint32Array
  | Float32Array
  | Float64Array
  | BigInt64Array;
export type Values = NumberArray | string[];
/** In the order on disk: the first axis varies fastest. */
export type Shape = readonly number[];

/** Where decoded elements go. `at` counts elements, of which a complex number is one. */
export interface Target {
  readonly values: Values;
  readonly at: number;
}

const NAMES = Object.keys(TYPES) as ValueType[];
/** What a string is reckoned to take when a read is sized. */
const STRING_BYTES = 64;

export const scalarTypeOf = (code: number) => NAMES.find((name) => TYPES[name].code === code);
export const arrayTypeOf = (code: number) => NAMES.find((name) => TYPES[name].arrayCode === code);
export const partsOf = (type: ValueType): number => TYPES[type].parts;
export const product = (shape: Shape) => shape.reduce((all, length) => all * length, 1);

export function sameShape(a: Shape | null, b: Shape | null): boolean {
  if (a === b) return true;
  return a !== null && a.length === b?.length && a.every((length, axis) => length === b[axis]);
}

export function memoryBytes(type: ValueType, count: number): number {
  const { array, parts } = TYPES[type];
  return count * (array ? array.BYTES_PER_ELEMENT * parts : STRING_BYTES);
}

/** For strings, the least that they can take. */
export function storedBytes(type: ValueType, count: number): number {
  if (type === 'Bool') return Math.ceil(count / 8);
  return type === 'String' ? 4 * count : memoryBytes(type, count);
}

export function allocate(type: ValueType, count: number, reuse?: ArrayBuffer): Values {
  const { array, parts } = TYPES[type];
  if (!array) return new Array<string>(count).fill('');
  const bytes = memoryBytes(type, count);
  return new array(reuse && reuse.byteLength >= bytes ? reuse : new ArrayBuffer(bytes), 0, count * parts);
}

/** The memory of `count` numeric elements of a target. */
export function bytesOf(type: ValueType, count: number, { values, at }: Target): Buffer {
  const { buffer, byteOffset } = values as NumberArray;
  return Buffer.from(buffer, byteOffset + memoryBytes(type, at), memoryBytes(type, count));
}

/** Turns big-endian numbers round, in place. Every platform that Node runs this on is little-endian. */
export function swapBytes(type: ValueType, bytes: Buffer): void {
  const width = TYPES[type].array?.BYTES_PER_ELEMENT;
  if (width === 2) bytes.swap16();
  else if (width === 4) bytes.swap32();
  else if (width === 8) bytes.swap64();
}

export function unpackBits(source: Uint8Array, firstBit: number, count: number, target: Target): void {
  const [flags, at] = [target.values as Uint8Array, target.at];
  // Most flags are clear, so whole bytes can be passed over.
  flags.fill(0, at, at + count);
  const endBit = firstBit + count;
  for (let byte = firstBit >>> 3; 8 * byte < endBit; byte++) {
    const bits = source[byte]!;
    if (bits === 0) continue;
    for (let bit = Math.max(firstBit, 8 * byte); bit < Math.min(endBit, 8 * byte + 8); bit++)
      flags[at + bit - firstBit] = (bits >> (bit & 7)) & 1;
  }
}

/** Decodes elements of any type but String from the start of `source`. */
export function decode(
  source: Buffer,
  littleEndian: boolean,
  type: ValueType,
  count: number,
  to: Target,
): void {
  if (type === 'Bool') {
    unpackBits(source, 0, count, to);
    return;
  }
  const bytes = bytesOf(type, count, to);
  source.copy(bytes);
  if (!littleEndian) swapBytes(type, bytes);
}

/** Repeats the cell of `size` elements at the target until there are `times` of it. */
export function repeatCell(type: ValueType, size: number, times: number, { values, at }: Target): void {
  const [start, total] = [at * partsOf(type), size * times * partsOf(type)];
  for (let done = size * partsOf(type); done < total; done *= 2) {
    values.copyWithin(start + done, start, start + Math.min(done, total - done));
  }
}
