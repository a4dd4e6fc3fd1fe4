// Version 3 puts the numcodecs filters before `bytes`, where they turn values into other values.
import { damaged } from '../faults';
import type { JsonObject } from '../json';
import { type Data, product } from '../values/data-type';
import { decodeElements, encodeElements } from '../values/elements';
import type { ArrayCodec, BytesCodec, ChunkSpec } from './codec';

/** A filter may name a type such as `>i2`, but only `bytes` decides the stored order. */
export function withoutByteOrders(configuration: JsonObject): JsonObject {
  const plain = (value: unknown) => (typeof value === 'string' ? value.replace(/^>/, '<') : value);
  return Object.fromEntries(Object.entries(configuration).map(([name, value]) => [name, plain(value)]));
}

/** Undefined unless the codec is a filter, whose output has a fixed size. */
export function filterOnValues(filter: BytesCodec, { shape, type }: ChunkSpec): ArrayCodec | undefined {
  const stored = filter.encodedType ?? type;
  if (!filter.encodedSize || type.itemBytes === null) return undefined;
  const exact = product(shape) * type.itemBytes;
  const count = filter.encodedSize(exact) / stored.itemBytes!;
  if (!Number.isInteger(count)) return undefined;
  const encode = async (data: Data) =>
    decodeElements(stored, await filter.encode!(encodeElements(type, data)));
  return {
    kind: 'array-to-array',
    encodedSpec: { shape: count === product(shape) ? shape : [count], type: stored, fill: [] },
    async decode(data) {
      const bytes = await filter.decode(encodeElements(stored, data), { exact, most: exact });
      if (bytes.length !== exact) throw damaged(`it holds ${bytes.length} bytes where ${exact} are expected`);
      return decodeElements(type, bytes);
    },
    ...(filter.encode && { encode }),
  };
}
