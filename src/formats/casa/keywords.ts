import { unsupported } from './problems';
import type { Stream } from './stream';
import { arrayTypeOf, partsOf, scalarTypeOf, type Shape, type Values, type ValueType } from './values';

/** A complex number is [re, im]. An Int64 that a number cannot hold exactly is its digits. */
export type Element = boolean | number | string | readonly [number, number];
export type Keyword = Element | KeywordArray | TableLink | Keywords;
export interface Keywords {
  readonly [name: string]: Keyword;
}

export class KeywordArray {
  constructor(
    readonly shape: Shape,
    readonly values: readonly Element[],
  ) {}
}

/** A keyword that names a subtable, by the path as it is stored. */
export class TableLink {
  constructor(readonly table: string) {}
}

export function isRecord(keyword: Keyword | undefined): keyword is Keywords {
  return typeof keyword === 'object' && Object.getPrototypeOf(keyword) === Object.prototype;
}

export function elementAt(type: ValueType, values: Values, index: number): Element {
  if (partsOf(type) === 2) return [Number(values[2 * index]), Number(values[2 * index + 1])];
  const value = values[index]!;
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  return type === 'Bool' ? value === 1 : value;
}

const TABLE_CODE = 12;
const RECORD_CODE = 25;
const DEEPEST_NESTING = 64;

interface Field {
  readonly name: string;
  readonly code: number;
  readonly fields: readonly Field[];
}

function readFields(stream: Stream, depth: number): Field[] {
  if (depth > DEEPEST_NESTING) throw stream.damaged(`its keywords nest more than ${DEEPEST_NESTING} deep`);
  return stream.object('RecordDesc', 2, (version) =>
    stream.list(stream.u32(), () => {
      const [name, code] = [stream.string(), stream.i32()];
      const fields = code === RECORD_CODE ? readFields(stream, depth + 1) : [];
      if (code === TABLE_CODE) stream.string();
      if (arrayTypeOf(code)) stream.shape();
      if (version > 1) stream.string();
      return { name, code, fields };
    }),
  );
}

export function readArray(stream: Stream, type: ValueType): KeywordArray {
  return stream.object(/^Array(<|$)/, 3, (version) => {
    const axisCount = stream.axisCount();
    if (version < 3) stream.take(4 * axisCount);
    const shape = stream.list(axisCount, () => stream.u32());
    const length = stream.u32();
    const values = stream.values(type, length);
    return new KeywordArray(
      shape,
      Array.from({ length }, (_, index) => elementAt(type, values, index)),
    );
  });
}

function readValue(stream: Stream, { code, fields }: Field, depth: number): Keyword {
  if (code === TABLE_CODE) return new TableLink(stream.string());
  if (code === RECORD_CODE) {
    return fields.length > 0 ? readValues(stream, fields, depth + 1) : readRecord(stream, depth + 1);
  }
  const [scalarType, arrayType] = [scalarTypeOf(code), arrayTypeOf(code)];
  if (scalarType) return elementAt(scalarType, stream.values(scalarType, 1), 0);
  if (arrayType) return readArray(stream, arrayType);
  throw unsupported(stream.path, `a keyword of type ${code}`);
}

function readValues(stream: Stream, fields: readonly Field[], depth: number): Keywords {
  return Object.fromEntries(fields.map((field) => [field.name, readValue(stream, field, depth)]));
}

export function readRecord(stream: Stream, depth = 0): Keywords {
  return stream.object(/^(Table)?Record$/, 1, () => {
    const fields = readFields(stream, depth);
    stream.i32();
    return readValues(stream, fields, depth);
  });
}
