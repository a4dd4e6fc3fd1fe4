export const NUMERIC_TYPES = {
  bool: { code: 'b1', array: Uint8Array },
  int8: { code: 'i1', array: Int8Array },
  int16: { code: 'i2', array: Int16Array },
  int32: { code: 'i4', array: Int32Array },
  int64: { code: 'i8', array: BigInt64Array },
  uint8: { code: 'u1', array: Uint8Array },
  uint16: { code: 'u2', array: Uint16Array },
  uint32: { code: 'u4', array: Uint32Array },
  uint64: { code: 'u8', array: BigUint64Array },
  float16: { code: 'f2', array: Float32Array },
  float32: { code: 'f4', array: Float32Array },
  float64: { code: 'f8', array: Float64Array },
  complex64: { code: 'c8', array: Float32Array },
  complex128: { code: 'c16', array: Float64Array },
} as const;

export type NumericName = keyof typeof NUMERIC_TYPES;
export type TimeName = `${'datetime64' | 'timedelta64'}[${string}]`;
export type DtypeName = NumericName | TimeName | 'string' | 'bytestring' | 'bytes' | 'struct' | 'json';

export type NumberArray =
  Int8Array | Int16Array | Int32Array | Uint8Array | Uint16Array | Uint32Array | Float32Array | Float64Array;
export type TypedArray = NumberArray | BigInt64Array | BigUint64Array;

/**
 * Values in C order. Booleans are a Uint8Array, float16 a Float32Array, times a BigInt64Array, and complex
 * numbers alternate real and imaginary parts. Strings, bytes, records and JSON values are plain arrays.
 */
export type Data = TypedArray | unknown[];

/** Any kind of `Data`, seen by code that only moves its items about. */
export interface Slots {
  readonly length: number;
  [index: number]: unknown;
}

export interface Field {
  readonly name: string;
  readonly type: DataType;
  readonly bigEndian: boolean;
  /** Empty unless the field is itself an array. */
  readonly shape: readonly number[];
}

export interface DataType {
  readonly name: DtypeName;
  /** As stored; null where it varies. */
  readonly itemBytes: number | null;
  readonly fields?: readonly Field[];
}

export const NOT_A_TIME = -(2n ** 63n);

export const product = (shape: readonly number[]): number => shape.reduce((total, size) => total * size, 1);

export function isNumericName(name: string): name is NumericName {
  return Object.hasOwn(NUMERIC_TYPES, name);
}

export function numericType(name: NumericName): DataType {
  return { name, itemBytes: Number(NUMERIC_TYPES[name].code.slice(1)) };
}

export function structType(fields: readonly Field[]): DataType {
  const itemBytes = fields.reduce((sum, { type, shape }) => sum + type.itemBytes! * product(shape), 0);
  return { name: 'struct', itemBytes, fields };
}

export const isTime = (name: DtypeName): name is TimeName => name.endsWith(']');
export const isFloating = (name: DtypeName): boolean => /^(float|complex)/.test(name);

/** `datetime64[10ms]` counts steps of 10 "ms". */
export function timeStepOf(name: TimeName): { count: number; unit: string } {
  const [, count, unit] = /\[(\d*)(.*)\]/.exec(name)!;
  return { count: Number(count || 1), unit: unit! };
}

/** How many items of `Data` make one element. */
export function partsOf({ name }: DataType): 1 | 2 {
  return name === 'complex64' || name === 'complex128' ? 2 : 1;
}

interface TypedArrayClass {
  readonly BYTES_PER_ELEMENT: number;
  new (length: number): TypedArray;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): TypedArray;
}

/** Undefined for the types that are held in plain arrays. */
export function arrayClassOf({ name }: DataType): TypedArrayClass | undefined {
  if (isNumericName(name)) return NUMERIC_TYPES[name].array;
  return isTime(name) ? BigInt64Array : undefined;
}

export function allocate(type: DataType, count: number): Data {
  const ArrayClass = arrayClassOf(type);
  return ArrayClass ? new ArrayClass(count * partsOf(type)) : new Array<unknown>(count).fill(null);
}

/** `count` copies of one element. */
export function repeat(type: DataType, element: Data, count: number): Data {
  const data = allocate(type, count);
  if (element.length === 1) return (data as unknown[]).fill(element[0]);
  for (let at = 0; at < data.length; at++) (data as Slots)[at] = element[at & 1];
  return data;
}

/** Whether every element is this one. NaN equals NaN, and -0 differs from 0. */
export function isAll(data: Data, element: Data): boolean {
  for (let at = 0; at < data.length; at++) {
    if (!Object.is(data[at], element[at % element.length])) return false;
  }
  return true;
}
