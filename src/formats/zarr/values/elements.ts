// Between values and their stored bytes, for the types of fixed size. The machine is little-endian.
import { getFloat16, setFloat16 } from '@petamoriken/float16';
import { damaged } from '../faults';
import type { JsonObject } from '../json';
import { bytesOf, concatBytes, decodeText, encodeText, swapBytes, viewOf } from '@/formats/bytes/arrays';
import { arrayClassOf, type Data, type DataType, type Field, product, type TypedArray } from './data-type';
import { toData } from './to-data';

/** The result may share the memory of `bytes`. */
export function decodeElements(type: DataType, bytes: Uint8Array, bigEndian = false): Data {
  const ArrayClass = arrayClassOf(type);
  if (type.name === 'float16') {
    const [view, values] = [viewOf(bytes), new Float32Array(bytes.length / 2)];
    return values.map((_, at) => getFloat16(view, 2 * at, !bigEndian));
  }
  if (ArrayClass) {
    const width = ArrayClass.BYTES_PER_ELEMENT;
    const native = bigEndian ? swapBytes(bytes, width) : bytes;
    const aligned = native.byteOffset % width === 0 ? native : new Uint8Array(native);
    return new ArrayClass(aligned.buffer, aligned.byteOffset, aligned.length / width);
  }
  const size = type.itemBytes!;
  return Array.from({ length: bytes.length / size }, (_, at) => {
    const item = bytes.subarray(at * size, (at + 1) * size);
    if (type.fields) return decodeRecord(type.fields, item, bigEndian);
    if (type.name === 'string') return decodeUtf32(item, bigEndian);
    if (type.name === 'bytes') return item.slice();
    return decodeText(item.subarray(0, item.findLastIndex((byte) => byte !== 0) + 1));
  });
}

/** The result may share the memory of `data`, which `toData` has checked. */
export function encodeElements(type: DataType, data: Data, bigEndian = false): Uint8Array {
  if (type.name !== 'float16' && !Array.isArray(data)) {
    return bigEndian ? swapBytes(bytesOf(data), data.BYTES_PER_ELEMENT) : bytesOf(data);
  }
  const size = type.itemBytes!;
  const bytes = new Uint8Array(data.length * size);
  const view = viewOf(bytes);
  (data as unknown[]).forEach((item, index) => {
    let at = index * size;
    if (type.fields) bytes.set(encodeRecord(type.fields, item as JsonObject, bigEndian), at);
    else if (type.name === 'float16') setFloat16(view, at, item as number, !bigEndian);
    else if (type.name === 'bytes') bytes.set(item as Uint8Array, at);
    else if (type.name === 'bytestring') bytes.set(encodeText(item as string), at);
    else {
      for (const letter of item as string) {
        view.setUint32(at, letter.codePointAt(0)!, !bigEndian);
        at += 4;
      }
    }
  });
  return bytes;
}

function decodeUtf32(bytes: Uint8Array, bigEndian: boolean): string {
  const view = viewOf(bytes);
  let end = bytes.length;
  while (end > 0 && view.getUint32(end - 4) === 0) end -= 4;
  let text = '';
  for (let at = 0; at < end; at += 4) {
    const point = view.getUint32(at, !bigEndian);
    if (point > 0x10ffff) throw damaged('a string holds a code that is no character');
    text += String.fromCodePoint(point);
  }
  return text;
}

/** A field that is an array, or complex, is a flat list. */
function decodeRecord(fields: readonly Field[], bytes: Uint8Array, bigEndian: boolean): JsonObject {
  let end = 0;
  const entries = fields.map((field): [string, unknown] => {
    const start = end;
    end += field.type.itemBytes! * product(field.shape);
    const data = decodeElements(field.type, bytes.subarray(start, end), bigEndian || field.bigEndian);
    const isSingle = field.shape.length === 0 && data.length === 1;
    return [field.name, isSingle ? data[0] : Array.from<unknown>(data as TypedArray)];
  });
  return Object.fromEntries(entries);
}

function encodeRecord(fields: readonly Field[], record: JsonObject, bigEndian: boolean): Uint8Array {
  const encode = (field: Field) => {
    const data = toData(field.type, record[field.name], product(field.shape), `The field ${field.name}`);
    return encodeElements(field.type, data, bigEndian || field.bigEndian);
  };
  return concatBytes(fields.map(encode));
}
