import { damaged } from '../faults';
import { transpose } from '../indexing/copy';
import { isList, type JsonObject, parseJson, quote } from '../json';
import { bufferOf, bytesOf, decodeText, encodeText, hasEscapedBytes, viewOf } from '@/formats/bytes/arrays';
import { allocate, partsOf, product } from '../values/data-type';
import { decodeElements, encodeElements } from '../values/elements';
import type { ArrayCodec, ChunkSpec, ElementCodec } from './codec';

export function bytesCodec({ endian = 'little' }: JsonObject, { type, shape }: ChunkSpec): ElementCodec {
  if (type.itemBytes === null) throw damaged(`its codecs do not suit the type ${type.name}`);
  if (endian !== 'little' && endian !== 'big' && endian !== null)
    throw damaged(`its byte order is ${quote(endian)}`);
  return {
    kind: 'array-to-bytes',
    encodedBytes: type.itemBytes * product(shape),
    decode: (bytes) => decodeElements(type, bytes, endian === 'big'),
    encode: (data) => encodeElements(type, data, endian === 'big'),
  };
}

/** A count, then each item's length and bytes. */
export function variableLengthCodec(_: JsonObject, { type, shape }: ChunkSpec): ElementCodec {
  if (type.name !== 'string' && type.name !== 'bytes')
    throw damaged(`its codecs do not suit the type ${type.name}`);
  const count = product(shape);
  return {
    kind: 'array-to-bytes',
    decode(bytes) {
      const view = viewOf(bytes);
      if (bytes.length < 4 * (count + 1) || view.getUint32(0, true) !== count)
        throw damaged(`it does not hold ${count} items`);
      let end = 4;
      return Array.from({ length: count }, () => {
        const start = end + 4;
        end = start > bytes.length ? Infinity : start + view.getUint32(end, true);
        if (end > bytes.length) throw damaged('it is cut short');
        if (type.name === 'bytes') return bytes.slice(start, end);
        return end === start ? '' : decodeText(bytes.subarray(start, end));
      });
    },
    encode(data) {
      // Plain text is written in place: a buffer for each item would take many times the chunk's memory.
      const items = (data as (string | Uint8Array)[]).map((item) =>
        typeof item === 'string' && hasEscapedBytes(item) ? encodeText(item) : item,
      );
      const bytes = Buffer.alloc(items.reduce((size, item) => size + 4 + Buffer.byteLength(item), 4));
      let end = bytes.writeUInt32LE(count);
      for (const item of items) {
        const length =
          typeof item === 'string' ? bytes.write(item, end + 4) : bufferOf(item).copy(bytes, end + 4);
        end = bytes.writeUInt32LE(length, end) + length;
      }
      return bytesOf(bytes);
    },
  };
}

/** Nested lists of the items, followed by the type and the shape. */
export function jsonCodec(_: JsonObject, { shape }: ChunkSpec): ElementCodec {
  return {
    kind: 'array-to-bytes',
    decode(bytes) {
      const list = parseJson(decodeText(bytes));
      const items = isList(list) ? list.slice(0, -2).flat(Math.max(0, shape.length - 1)) : [];
      if (items.length !== product(shape)) throw damaged(`it does not hold ${product(shape)} items`);
      return items;
    },
  };
}

export function transposeCodec(configuration: JsonObject, spec: ChunkSpec): ArrayCodec {
  const { shape, type } = spec;
  const axes = [...shape.keys()];
  // Before version 3 was final, the order was a letter.
  const given =
    configuration.order === 'C'
      ? axes
      : configuration.order === 'F'
        ? [...axes].reverse()
        : configuration.order;
  if (!isList(given) || given.length !== axes.length || !axes.every((axis) => given.includes(axis))) {
    throw damaged(`its transpose order is ${quote(given)}`);
  }
  const order = given as number[];
  const inverse = axes.map((axis) => order.indexOf(axis));
  const stored = order.map((axis) => shape[axis]!);
  return {
    kind: 'array-to-array',
    encodedSpec: { ...spec, shape: stored },
    decode: (data) =>
      transpose({ data, shape: stored }, inverse, allocate(type, product(shape)), partsOf(type)),
    encode: (data) => transpose({ data, shape }, order, allocate(type, product(shape)), partsOf(type)),
  };
}
