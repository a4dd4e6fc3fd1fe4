import { ProblemError } from '@/api/problem';
import { damaged, tooLarge } from '../faults';
import { isList, isObject, quote } from '../json';
import { inMebibytes, LIMITS } from '../limits';
import { bufferOf, bytesOf, decodeText, encodeText } from '@/formats/bytes/arrays';
import {
  type Data,
  type DataType,
  isFloating,
  isTime,
  NOT_A_TIME,
  numericType,
  partsOf,
} from '../values/data-type';
import { decodeElements, encodeElements } from '../values/elements';
import { toData } from '../values/to-data';

const fromBase64 = (text: string) => new Uint8Array(Buffer.from(text, 'base64'));
const toBase64 = (bytes: Uint8Array) => bufferOf(bytes).toString('base64');

/** Zero, or empty. */
export function blankElement(type: DataType): Data {
  if (type.itemBytes === null)
    return [type.name === 'bytes' ? new Uint8Array() : type.name === 'json' ? null : ''];
  if (type.itemBytes > LIMITS.elementBytes)
    throw tooLarge(`one element is over ${inMebibytes(LIMITS.elementBytes)}`);
  return decodeElements(type, new Uint8Array(type.itemBytes));
}

/** A float may be a word, or in version 3 the hexadecimal of its bits. */
function parseFloating(type: DataType, stored: unknown): unknown {
  if (typeof stored !== 'string') return stored;
  if (/^(NaN|[+-]?Infinity)$/.test(stored)) return Number(stored);
  const isBits = /^0x[\da-f]+$/i.test(stored) && stored.length - 2 <= 2 * type.itemBytes!;
  if (!isBits) return stored;
  const bits = Buffer.from(stored.slice(2).padStart(2 * type.itemBytes!, '0'), 'hex');
  return decodeElements(type, bytesOf(bits), true)[0];
}

function parseElement(type: DataType, stored: unknown): unknown[] {
  const { name, fields } = type;
  if (partsOf(type) === 2) {
    const part = numericType(name === 'complex64' ? 'float32' : 'float64');
    return (isList(stored) ? stored : [stored, 0]).map((value) => parseFloating(part, value));
  }
  if (isFloating(name)) return [parseFloating(type, stored)];
  if (isTime(name) && stored === 'NaT') return [NOT_A_TIME];
  if (fields && isObject(stored)) {
    const entries = fields.map((field) => [
      field.name,
      fillValueOf(parseFill(field.type, stored[field.name])),
    ]);
    return [Object.fromEntries(entries)];
  }
  if (name === 'bytes' && isList(stored)) return [Uint8Array.from(stored as number[])];
  if (!['string', 'bytestring', 'bytes', 'struct'].includes(name)) return [stored];
  // zarr-python 2 writes its default of 0 whatever the type.
  if (typeof stored !== 'string' || stored === '') return blankElement(type) as unknown[];
  if (name === 'string') return [stored];
  if (name === 'bytestring') return [decodeText(fromBase64(stored)).replace(/\0+$/, '')];
  if (name === 'bytes') return [fromBase64(stored)];
  return fromBase64(stored).length === type.itemBytes
    ? (decodeElements(type, fromBase64(stored)) as unknown[])
    : [];
}

/** One element. Null leaves absent chunks undefined, and they read as zero or empty. */
export function parseFill(type: DataType, stored: unknown): Data {
  const blank = blankElement(type);
  if (stored === null || stored === undefined) return blank;
  try {
    return toData(type, parseElement(type, stored), 1, 'The fill value');
  } catch (error) {
    throw error instanceof ProblemError
      ? damaged(`its fill value ${quote(stored)} is no ${type.name}`)
      : error;
  }
}

/** The element as callers see it: a pair for a complex number. */
export function fillValueOf(fill: Data): unknown {
  return fill.length === 2 ? [fill[0], fill[1]] : fill[0];
}

export function storedFill(type: DataType, fill: Data, format: 2 | 3): unknown {
  const [value] = fill;
  const floating = (part: unknown) => (Number.isFinite(part) ? part : String(part));
  if (partsOf(type) === 2) return [floating(value), floating(fill[1])];
  if (isFloating(type.name)) return floating(value);
  if (type.name === 'bool') return value === 1;
  if (type.name === 'bytestring') return toBase64(encodeText(value as string));
  if (type.name === 'bytes') return toBase64(value as Uint8Array);
  if (!type.fields || !isObject(value)) return value;
  if (format === 2) return toBase64(encodeElements(type, fill));
  const entries = type.fields.map(({ name, type: held }) => [
    name,
    storedFill(held, toData(held, value[name], 1, name), 3),
  ]);
  return Object.fromEntries(entries);
}
