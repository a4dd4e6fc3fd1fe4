import { ProblemError } from '@/api/problem';
import { isObject, quote } from '../json';
import { encodeText } from '@/formats/bytes/arrays';
import {
  allocate,
  arrayClassOf,
  type Data,
  type DataType,
  isFloating,
  partsOf,
  repeat,
  type Slots,
} from './data-type';

/** What can be written: values in C order, or one value for all. */
export type Values = ArrayLike<unknown> | number | bigint | boolean | string;

/** Converts what a caller gave to `count` elements of a type. It never wraps, truncates or pads. */
export function toData(type: DataType, values: unknown, count: number, subject: string): Data {
  const isSingleBytes = type.name === 'bytes' && values instanceof Uint8Array;
  if (isSingleBytes || !(Array.isArray(values) || ArrayBuffer.isView(values))) {
    return repeat(type, toData(type, partsOf(type) === 2 ? [values, 0] : [values], 1, subject), count);
  }
  const items = values as Slots;
  if (items.length !== count * partsOf(type)) {
    const needed = partsOf(type) === 2 ? `${2 * count} real and imaginary parts` : `${count} values`;
    throw new ProblemError('usage', `${subject} needs ${needed} here, and was given ${items.length}.`);
  }
  const ArrayClass = arrayClassOf(type);
  if (ArrayClass && values instanceof ArrayClass) return values;
  const data = allocate(type, count);
  const store = storerOf(type, data);
  for (let at = 0; at < items.length; at++) {
    if (store(items[at], at)) continue;
    throw new ProblemError(
      'usage',
      `${subject} is of the type ${type.name}, and cannot hold ${quote(items[at])}.`,
    );
  }
  return data;
}

/** Gives a function that puts an item in its place and says whether it fits. */
function storerOf(type: DataType, data: Slots): (item: unknown, at: number) => boolean {
  if (Array.isArray(data)) {
    return (item, at) => {
      data[at] = item;
      return fitsAsObject(type, item);
    };
  }
  const isWide = data instanceof BigInt64Array || data instanceof BigUint64Array;
  const rounds = isFloating(type.name);
  return (item, at) => {
    if (typeof item !== 'number' && typeof item !== 'bigint' && typeof item !== 'boolean') return false;
    if (isWide && typeof item === 'number' && !Number.isInteger(item)) return false;
    const value = isWide ? BigInt(item) : Number(item);
    data[at] = value;
    return rounds || (data[at] === value && (type.name !== 'bool' || value <= 1));
  };
}

function fitsAsObject({ name, itemBytes }: DataType, item: unknown): boolean {
  if (name === 'json') return true;
  if (name === 'struct') return isObject(item);
  if (name === 'bytes') return item instanceof Uint8Array && item.length === (itemBytes ?? item.length);
  if (typeof item !== 'string') return false;
  if (itemBytes === null) return true;
  return (name === 'string' ? 4 * Array.from(item).length : encodeText(item).length) <= itemBytes;
}
