// NumPy's way of naming types, which version 2 and the numcodecs filters use.
import { damaged, unsupported } from '../faults';
import { isList, quote } from '../json';
import {
  type DataType,
  type Field,
  isNumericName,
  isTime,
  NUMERIC_TYPES,
  numericType,
  structType,
} from '../values/data-type';
import { parseShape } from './types';

export interface StoredType {
  readonly type: DataType;
  readonly bigEndian: boolean;
}

const TIME_STEP = /^\[([1-9]\d*)?(Y|M|W|D|h|m|s|ms|us|ns|ps|fs|as|generic)\]$/;

export function timeType(kind: 'datetime64' | 'timedelta64', step: string): DataType {
  const [, count = '1', unit] = TIME_STEP.exec(step.replace('μ', 'u')) ?? [];
  if (unit === undefined) throw unsupported(`the time unit ${quote(step)}`);
  return { name: `${kind}[${count === '1' ? '' : count}${unit}]`, itemBytes: 8 };
}

function typeOfCode(code: string): DataType | undefined {
  const numeric = Object.entries(NUMERIC_TYPES).find(([name, entry]) => entry.code === code || name === code);
  if (numeric && isNumericName(numeric[0])) return numericType(numeric[0]);
  const time = /^(M8|m8|datetime64|timedelta64)(\[.*\])?$/.exec(code);
  if (time) return timeType(/^[Md]/.test(code) ? 'datetime64' : 'timedelta64', time[2] ?? '[generic]');
  if (!/^[USV][1-9]\d*$/.test(code)) return undefined;
  const length = Number(code.slice(1));
  if (code.startsWith('U')) return { name: 'string', itemBytes: 4 * length };
  return { name: code.startsWith('S') ? 'bytestring' : 'bytes', itemBytes: length };
}

function parseField(field: unknown, at: number): Field {
  if (!isList(field) || typeof field[0] !== 'string') throw damaged(`its type has the field ${quote(field)}`);
  const shape = parseShape(typeof field[2] === 'number' ? [field[2]] : (field[2] ?? []));
  return { name: field[0] || `f${at}`, ...parseNumpyDtype(field[1]), shape };
}

/** Takes `<i2`, `int16`, `<U12`, `<M8[ns]`, or a list of fields. */
export function parseNumpyDtype(dtype: unknown): StoredType {
  if (isList(dtype) && dtype.length > 0) return { type: structType(dtype.map(parseField)), bigEndian: false };
  const type = typeof dtype === 'string' ? typeOfCode(dtype.replace(/^[<>|=]/, '')) : undefined;
  if (!type) throw unsupported(`the data type ${quote(dtype)}`);
  return { type, bigEndian: (dtype as string).startsWith('>') };
}

/** Always little-endian, but for the fields of a record that are not. */
export function numpyDtypeOf({ name, itemBytes, fields }: DataType, bigEndian = false): unknown {
  const order = bigEndian ? '>' : '<';
  if (fields) {
    return fields.map(({ name: field, type, bigEndian: isBig, shape }) => [
      field,
      numpyDtypeOf(type, isBig),
      ...(shape.length > 0 ? [shape] : []),
    ]);
  }
  if (itemBytes === null) return '|O';
  if (isNumericName(name)) return `${itemBytes === 1 ? '|' : order}${NUMERIC_TYPES[name].code}`;
  if (isTime(name))
    return order + name.replace('datetime64', 'M8').replace('timedelta64', 'm8').replace('[generic]', '');
  if (name === 'string') return `${order}U${itemBytes / 4}`;
  return `|${name === 'bytes' ? 'V' : 'S'}${itemBytes}`;
}
