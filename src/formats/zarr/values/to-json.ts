import { bufferOf } from '@/formats/bytes/arrays';
import { type Data, type DataType, isFloating, isTime, NOT_A_TIME, partsOf } from './data-type';

const floating = (value: unknown) => (Number.isFinite(value) ? value : String(value));

function itemJson({ name, fields }: DataType, item: unknown): unknown {
  if (name === 'bool') return item !== 0;
  if (isFloating(name)) return floating(item);
  if (isTime(name) && item === NOT_A_TIME) return 'NaT';
  if (typeof item === 'bigint') return String(item);
  if (name === 'bytes') return bufferOf(item as Uint8Array).toString('hex');
  if (!fields) return item;
  const entries = fields.map(({ name: field, type, shape }) => {
    const value = (item as Record<string, unknown>)[field];
    const values = valuesJson(type, shape.length > 0 || partsOf(type) === 2 ? (value as unknown[]) : [value]);
    return [field, shape.length > 0 ? values : values[0]];
  });
  return Object.fromEntries(entries);
}

/**
 * One item for each element, in a form that plain JSON holds exactly: 64-bit integers and times as decimal
 * strings, NaN and the infinities as words, complex numbers as pairs, and raw bytes in hexadecimal.
 */
export function valuesJson(type: DataType, data: Data): unknown[] {
  if (partsOf(type) === 1) return Array.from<unknown, unknown>(data, (item) => itemJson(type, item));
  return Array.from({ length: data.length / 2 }, (_, at) => [
    floating(data[2 * at]),
    floating(data[2 * at + 1]),
  ]);
}
