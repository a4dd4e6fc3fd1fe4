import { damaged, tooLarge } from '../faults';
import { isList, isObject, type JsonObject, quote } from '../json';
import { LIMITS } from '../limits';
import type { Data, DataType } from '../values/data-type';

/** `3-draft` is the pre-final layout of zarr-python 2.12 to 2.18, which is only read. */
export type Format = 2 | 3 | '3-draft';

/** How version 3 names a codec, a data type or any other extension. */
export interface Named {
  readonly name: string;
  readonly configuration: JsonObject;
}

/** What a node's own files hold. */
export interface NodeDocument {
  readonly kind: 'group' | 'array';
  readonly format: Format;
  /** `zarr.json`, `.zarray` or `.zgroup`; null for a folder that only holds nodes. */
  readonly stored: JsonObject | null;
  readonly attributes: JsonObject;
}

/** An array of any format, checked and put in the terms of version 3. */
export interface ArrayMetadata {
  readonly shape: readonly number[];
  /** The shape of what one key holds: a chunk, or a shard. */
  readonly gridShape: readonly number[];
  readonly type: DataType;
  /** One element. */
  readonly fill: Data;
  readonly codecs: readonly Named[];
  /** A key is the prefix and the grid indices, with the separator between the indices. */
  readonly keys: {
    readonly prefix: string;
    readonly separator: string;
    readonly scalar: string;
    /** Old version 2 stores keep chunks in nested folders without declaring it. */
    readonly mayBeNested?: boolean;
  };
  readonly dimensionNames: readonly (string | null)[];
}

export function parseNamed(value: unknown, what: string): Named {
  if (typeof value === 'string') return { name: value, configuration: {} };
  if (!isObject(value) || typeof value.name !== 'string') throw damaged(`its ${what} is ${quote(value)}`);
  return { name: value.name, configuration: isObject(value.configuration) ? value.configuration : {} };
}

export function parseCodecs(value: unknown): Named[] {
  if (!isList(value)) throw damaged(`its list of codecs is ${quote(value)}`);
  return value.map((codec) => parseNamed(codec, 'codec'));
}

export function parseShape(value: unknown, what = 'shape'): number[] {
  if (!isList(value) || !value.every((size) => Number.isSafeInteger(size) && (size as number) >= 0)) {
    throw damaged(`its ${what} is ${quote(value)}`);
  }
  if (value.length > LIMITS.dimensions) throw tooLarge(`it has more than ${LIMITS.dimensions} dimensions`);
  return value as number[];
}

/** Writers give an empty dimension chunks of length 0. */
export function parseChunkShape(value: unknown, shape: readonly number[]): number[] {
  const chunks = parseShape(value, 'chunk shape');
  if (chunks.length !== shape.length || chunks.some((size, axis) => size === 0 && shape[axis] !== 0)) {
    throw damaged(`its chunk shape ${quote(chunks)} does not suit the shape ${quote(shape)}`);
  }
  return chunks.map((size) => Math.max(size, 1));
}

export function parseSeparator(value: unknown, fallback: string): string {
  const separator = value ?? fallback;
  if (separator !== '.' && separator !== '/') throw damaged(`its chunk separator is ${quote(value)}`);
  return separator;
}

/** One entry for each dimension; null where it has no name. */
export function parseDimensionNames(value: unknown, rank: number): (string | null)[] {
  const names = isList(value) && value.length === rank ? value : new Array<null>(rank).fill(null);
  return names.map((name) => (typeof name === 'string' ? name : null));
}
