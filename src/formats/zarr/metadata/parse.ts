import { damaged, unsupported } from '../faults';
import { isList, isObject, type JsonObject, patchObject, quote } from '../json';
import type { DataType } from '../values/data-type';
import { parseFill } from './fill';
import { parseNumpyDtype } from './numpy-dtype';
import {
  type ArrayMetadata,
  type Named,
  type NodeDocument,
  parseChunkShape,
  parseCodecs,
  parseDimensionNames,
  parseNamed,
  parseSeparator,
  parseShape,
} from './types';
import { parseV3Dtype } from './v3-dtype';

const GROUP_FIELDS = ['zarr_format', 'node_type', 'attributes', 'consolidated_metadata'];
const ARRAY_FIELDS = [
  ...GROUP_FIELDS,
  'shape',
  'data_type',
  'chunk_grid',
  'chunk_key_encoding',
  'fill_value',
  'codecs',
  'dimension_names',
  'storage_transformers',
];

/** In version 2, the first filter says what the objects of an array are. */
const OBJECT_TYPES = new Map<string, DataType['name']>([
  ['numcodecs.vlen-utf8', 'string'],
  ['numcodecs.vlen-bytes', 'bytes'],
  ['numcodecs.json2', 'json'],
]);

/** A version 3 reader must stop at a field that it does not know, unless the field says otherwise. */
export function checkUnderstood({ kind, format, stored }: NodeDocument): void {
  if (format !== 3) return;
  for (const [field, value] of Object.entries(stored ?? {})) {
    const isKnown = (kind === 'array' ? ARRAY_FIELDS : GROUP_FIELDS).includes(field);
    const isEmpty = isList(value) && value.length === 0;
    if (isKnown || isEmpty || (isObject(value) && value.must_understand === false)) continue;
    throw unsupported(`the metadata field ${quote(field)}`);
  }
}

export function parseArray({ format, stored, attributes }: NodeDocument): ArrayMetadata {
  const document = stored ?? {};
  const transformers = document.storage_transformers;
  if (isList(transformers) && transformers.length > 0)
    throw unsupported(`the storage transformer ${quote(transformers[0])}`);
  if (format === 3) return parseV3(document, attributes);
  if (format === 2) return parseV2(document, attributes);
  const metadata = parseV2(draftAsV2(document), attributes);
  return { ...metadata, keys: { ...metadata.keys, prefix: 'c', scalar: 'c0' } };
}

function parseV3(stored: JsonObject, attributes: JsonObject): ArrayMetadata {
  const shape = parseShape(stored.shape);
  const type = parseV3Dtype(stored.data_type);
  const grid = parseNamed(stored.chunk_grid, 'chunk grid');
  if (grid.name !== 'regular') throw unsupported(`the chunk grid ${quote(grid.name)}`);
  const encoding = parseNamed(stored.chunk_key_encoding ?? 'default', 'chunk key encoding');
  const isDefault = encoding.name === 'default';
  if (!isDefault && encoding.name !== 'v2')
    throw unsupported(`the chunk key encoding ${quote(encoding.name)}`);
  const separator = parseSeparator(encoding.configuration.separator, isDefault ? '/' : '.');
  return {
    shape,
    gridShape: parseChunkShape(grid.configuration.chunk_shape, shape),
    type,
    fill: parseFill(type, stored.fill_value),
    codecs: parseCodecs(stored.codecs),
    keys: isDefault
      ? { prefix: `c${separator}`, separator, scalar: 'c' }
      : { prefix: '', separator, scalar: '0' },
    dimensionNames: parseDimensionNames(stored.dimension_names ?? attributes._ARRAY_DIMENSIONS, shape.length),
  };
}

function v2Codec(codec: unknown): Named {
  if (!isObject(codec) || typeof codec.id !== 'string') throw damaged(`its codec is ${quote(codec)}`);
  return { name: `numcodecs.${codec.id}`, configuration: patchObject(codec, { id: undefined }) };
}

/** The type, and the codec that turns its elements into bytes unless a filter does. */
function v2Elements(dtype: unknown, firstFilter: Named | undefined): { type: DataType; codecs: Named[] } {
  if (dtype === '|O') {
    const name = OBJECT_TYPES.get(firstFilter?.name ?? '');
    if (!name)
      throw unsupported(`the codec ${quote(firstFilter?.name.replace('numcodecs.', ''))} for objects`);
    return { type: { name, itemBytes: null }, codecs: [] };
  }
  const { type, bigEndian } = parseNumpyDtype(dtype);
  return { type, codecs: [{ name: 'bytes', configuration: { endian: bigEndian ? 'big' : 'little' } }] };
}

function parseV2(stored: JsonObject, attributes: JsonObject): ArrayMetadata {
  const shape = parseShape(stored.shape);
  const { order = 'C', compressor } = stored;
  const filters = stored.filters ?? [];
  if (order !== 'C' && order !== 'F') throw damaged(`its order is ${quote(order)}`);
  if (!isList(filters)) throw damaged(`its filters are ${quote(filters)}`);
  if (stored.dtype === undefined) throw damaged('it has no data type');
  const later = [...filters, ...(compressor ? [compressor] : [])].map(v2Codec);
  const { type, codecs } = v2Elements(stored.dtype, later[0]);
  // json2 writes nested lists, which have no memory order.
  const isTransposed = order === 'F' && type.name !== 'json';
  const transpose = { name: 'transpose', configuration: { order: [...shape.keys()].reverse() } };
  return {
    shape,
    gridShape: parseChunkShape(stored.chunks, shape),
    type,
    fill: parseFill(type, stored.fill_value),
    codecs: [...(isTransposed ? [transpose] : []), ...codecs, ...later],
    keys: {
      prefix: '',
      separator: parseSeparator(stored.dimension_separator, '.'),
      scalar: '0',
      mayBeNested: shape.length > 1 && !stored.dimension_separator,
    },
    dimensionNames: parseDimensionNames(attributes._ARRAY_DIMENSIONS, shape.length),
  };
}

function draftAsV2(stored: JsonObject): JsonObject {
  const { chunk_grid: grid, compressor, attributes } = stored;
  if (!isObject(grid) || grid.type !== 'regular') throw unsupported(`the chunk grid ${quote(grid)}`);
  const { codec, configuration } = isObject(compressor) ? compressor : ({} as JsonObject);
  return {
    shape: stored.shape,
    chunks: grid.chunk_shape,
    dtype: stored.data_type,
    order: stored.chunk_memory_layout,
    fill_value: stored.fill_value,
    dimension_separator: grid.separator ?? '/',
    filters: isObject(attributes) ? attributes.filters : null,
    // The codec is a URL that ends in NAME/1.0.
    compressor: typeof codec === 'string' && {
      ...(configuration as JsonObject),
      id: codec.split('/').at(-2),
    },
  };
}
