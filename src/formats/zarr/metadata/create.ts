import { ProblemError } from '@/api/problem';
import type { COMPRESSORS } from '@/api/zarr/compressors';
import { unsupported } from '../faults';
import { type JsonObject, patchObject } from '../json';
import { type DataType, type DtypeName, product } from '../values/data-type';
import { toData } from '../values/to-data';
import { blankElement, storedFill } from './fill';
import { numpyDtypeOf, parseNumpyDtype } from './numpy-dtype';
import type { Named, NodeDocument } from './types';
import { v3DtypeOf } from './v3-dtype';

export type CompressorName = (typeof COMPRESSORS)[number];

export interface ArrayOptions {
  readonly shape: readonly number[];
  /** Without it, whole rows in chunks of a few megabytes. */
  readonly chunkShape?: readonly number[];
  /** Version 3 only: gathers chunks into files of this shape, a multiple of the chunk shape. */
  readonly shardShape?: readonly number[];
  /** `string` has variable length. NumPy's `<U12` and `|S4` have fixed length. */
  readonly dtype: DtypeName | `<U${number}` | `|S${number}` | DataType;
  readonly dimensionNames?: readonly (string | null)[];
  readonly attributes?: JsonObject;
  /** Zero or empty by default. In version 2, xarray masks whatever is given here. */
  readonly fillValue?: unknown;
  /** A preset, or any registered codec from bytes to bytes. */
  readonly compressor?: CompressorName | Named;
  readonly order?: 'C' | 'F';
  /** Version 3 only: ends each chunk with a CRC-32C. */
  readonly checksum?: boolean;
}

const DEFAULT_CHUNK_BYTES = 4 * 2 ** 20;
/** A guess, for strings of variable length. */
const TYPICAL_ITEM_BYTES = 32;
const LITTLE_ENDIAN: Named = { name: 'bytes', configuration: { endian: 'little' } };

/** Shortens the first dimensions until a chunk is small enough. */
function defaultChunkShape(shape: readonly number[], type: DataType): number[] {
  const most = DEFAULT_CHUNK_BYTES / (type.itemBytes ?? TYPICAL_ITEM_BYTES);
  const sizes = shape.map((size) => Math.max(size, 1));
  return sizes.map((size, axis) =>
    Math.max(1, Math.min(size, Math.floor(most / product(sizes.slice(axis + 1))))),
  );
}

function typeOf(dtype: ArrayOptions['dtype']): DataType {
  if (typeof dtype !== 'string') return dtype;
  const isVariable = dtype === 'string' || dtype === 'bytes' || dtype === 'json';
  return isVariable ? { name: dtype, itemBytes: null } : parseNumpyDtype(dtype).type;
}

function compressorsOf({ compressor = 'none' }: ArrayOptions, type: DataType, format: 2 | 3): Named[] {
  if (typeof compressor !== 'string') return [compressor];
  if (compressor === 'none') return [];
  if (compressor === 'blosc-lz4' || compressor === 'blosc-zstd') {
    const shuffle = format === 2 ? { shuffle: 1 } : { shuffle: 'shuffle', typesize: type.itemBytes ?? 1 };
    return [
      { name: 'blosc', configuration: { cname: compressor.slice(6), clevel: 5, ...shuffle, blocksize: 0 } },
    ];
  }
  const configuration = {
    zstd: format === 2 ? { level: 3 } : { level: 3, checksum: false },
    gzip: { level: 5 },
    zlib: { level: 5 },
    lz4: { acceleration: 1 },
    bz2: { level: 9 },
    lzma: { format: 1, check: -1, preset: null, filters: null },
  }[compressor];
  const isCore = compressor === 'zstd' || compressor === 'gzip';
  return [{ name: isCore ? compressor : `numcodecs.${compressor}`, configuration }];
}

function elementCodecOf({ name, itemBytes }: DataType): Named {
  if (name === 'json') throw unsupported('writing JSON objects');
  if (itemBytes !== null) return LITTLE_ENDIAN;
  return { name: name === 'bytes' ? 'vlen-bytes' : 'vlen-utf8', configuration: {} };
}

function v2Fields(options: ArrayOptions, type: DataType, chunks: readonly number[]): JsonObject {
  if (options.shardShape || options.checksum) {
    throw new ProblemError(
      'usage',
      'Shards and checksums need Zarr version 3. Write that, or leave them out.',
    );
  }
  const flatten = ({ name, configuration }: Named) => ({
    id: name.replace('numcodecs.', ''),
    ...configuration,
  });
  return {
    chunks,
    dtype: numpyDtypeOf(type),
    order: options.order ?? 'C',
    dimension_separator: '.',
    filters: type.itemBytes === null ? [flatten(elementCodecOf(type))] : null,
    compressor: compressorsOf(options, type, 2).map(flatten)[0] ?? null,
  };
}

function v3Fields(options: ArrayOptions, type: DataType, chunks: readonly number[]): JsonObject {
  const { shardShape, order, checksum, dimensionNames } = options;
  if (shardShape?.some((size, axis) => size % chunks[axis]! !== 0)) {
    throw new ProblemError(
      'usage',
      `Shards of ${shardShape.join(' x ')} do not hold whole chunks of ${chunks.join(' x ')}. Choose a multiple.`,
    );
  }
  const codecs = [
    ...(order === 'F' ? [{ name: 'transpose', configuration: { order: [...chunks.keys()].reverse() } }] : []),
    elementCodecOf(type),
    ...compressorsOf(options, type, 3),
    ...(checksum ? [{ name: 'crc32c' }] : []),
  ];
  const sharding = {
    chunk_shape: chunks,
    codecs,
    index_codecs: [LITTLE_ENDIAN, { name: 'crc32c' }],
    index_location: 'end',
  };
  return {
    node_type: 'array',
    data_type: v3DtypeOf(type),
    chunk_grid: { name: 'regular', configuration: { chunk_shape: shardShape ?? chunks } },
    chunk_key_encoding: { name: 'default', configuration: { separator: '/' } },
    codecs: shardShape ? [{ name: 'sharding_indexed', configuration: sharding }] : codecs,
    dimension_names: dimensionNames?.some((name) => name !== null) ? dimensionNames : undefined,
  };
}

export function arrayDocument(options: ArrayOptions, format: 2 | 3): NodeDocument {
  const { shape, fillValue, dimensionNames, attributes = {} } = options;
  const type = typeOf(options.dtype);
  const chunks = (options.chunkShape ?? defaultChunkShape(shape, type)).map((size) => Math.max(size, 1));
  if ([chunks, options.shardShape, dimensionNames].some((list) => list && list.length !== shape.length)) {
    throw new ProblemError(
      'usage',
      `The chunk shape and dimension names need ${shape.length} entries, one for each dimension.`,
    );
  }
  const hasFill = fillValue !== undefined && fillValue !== null;
  const fill = hasFill ? toData(type, fillValue, 1, 'The fill value') : blankElement(type);
  const stored = {
    zarr_format: format,
    shape: [...shape],
    ...(format === 2 ? v2Fields : v3Fields)(options, type, chunks),
    fill_value: format === 2 && !hasFill ? null : storedFill(type, fill, format),
  };
  const isNamed = format === 2 && dimensionNames?.every((name) => name !== null);
  const names = dimensionNames ? { _ARRAY_DIMENSIONS: isNamed ? dimensionNames : undefined } : {};
  return { kind: 'array', format, stored, attributes: patchObject(attributes, names) };
}

export function groupDocument(attributes: JsonObject, format: 2 | 3): NodeDocument {
  const stored = format === 2 ? { zarr_format: 2 } : { zarr_format: 3, node_type: 'group' };
  return { kind: 'group', format, stored, attributes };
}
