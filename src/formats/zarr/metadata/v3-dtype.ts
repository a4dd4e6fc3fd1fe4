import { damaged, unsupported } from '../faults';
import { isList, isObject, quote } from '../json';
import {
  type DataType,
  type Field,
  isNumericName,
  isTime,
  numericType,
  structType,
  timeStepOf,
} from '../values/data-type';
import { timeType } from './numpy-dtype';
import { parseNamed } from './types';

const FIXED_LENGTH = new Map<string, DataType['name']>([
  ['fixed_length_utf32', 'string'],
  ['null_terminated_bytes', 'bytestring'],
  ['raw_bytes', 'bytes'],
]);

/** The registered `struct` has objects for fields; zarr-python's earlier `structured` has pairs. */
function parseField(field: unknown): Field {
  const [name, dataType] = isObject(field) ? [field.name, field.data_type] : isList(field) ? field : [];
  const type = parseV3Dtype(dataType);
  if (typeof name !== 'string' || type.itemBytes === null)
    throw damaged(`its type has the field ${quote(field)}`);
  return { name, type, bigEndian: false, shape: [] };
}

export function parseV3Dtype(dataType: unknown): DataType {
  const { name, configuration } = parseNamed(dataType, 'data type');
  const { length_bytes: length, unit, scale_factor: scale, fields } = configuration;
  if (isNumericName(name)) return numericType(name);
  if (name === 'string' || name === 'variable_length_utf8') return { name: 'string', itemBytes: null };
  if (name === 'bytes' || name === 'variable_length_bytes') return { name: 'bytes', itemBytes: null };
  if (name === 'numpy.datetime64' || name === 'numpy.timedelta64') {
    const kind = name === 'numpy.datetime64' ? 'datetime64' : 'timedelta64';
    return timeType(kind, `[${Number(scale ?? 1)}${String(unit)}]`);
  }
  if (/^struct(ured)?$/.test(name) && isList(fields) && fields.length > 0)
    return structType(fields.map(parseField));
  const fixed = /^r\d+$/.test(name) ? 'bytes' : FIXED_LENGTH.get(name);
  const itemBytes = Number(length ?? Number(name.slice(1)) / 8);
  if (fixed && itemBytes > 0 && itemBytes % (fixed === 'string' ? 4 : 1) === 0)
    return { name: fixed, itemBytes };
  throw unsupported(`the data type ${quote(dataType)}`);
}

function v3FieldOf({ name, type, shape }: Field): unknown {
  if (shape.length > 0) throw unsupported(`in version 3, a field that is an array (${name})`);
  return { name, data_type: v3DtypeOf(type) };
}

export function v3DtypeOf({ name, itemBytes, fields }: DataType): unknown {
  if (fields) return { name: 'struct', configuration: { fields: fields.map(v3FieldOf) } };
  if (isTime(name)) {
    const { count, unit } = timeStepOf(name);
    return { name: `numpy.${name.split('[')[0]!}`, configuration: { unit, scale_factor: count } };
  }
  if (name === 'bytes' && itemBytes === null) return 'variable_length_bytes';
  if (isNumericName(name) || itemBytes === null) return name;
  const [fixed] = [...FIXED_LENGTH].find(([, held]) => held === name)!;
  return { name: fixed, configuration: { length_bytes: itemBytes } };
}
