// Writes astrohack's layouts: Zarr version 2 groups as xarray writes them, with JSON files beside them.
// A store has hundreds of small files and is renamed into place whole, so they are written directly: the
// Zarr layer's care over each, and its loading, would cost more than the rest of a short run.
import { readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bytesOf } from '@/formats/bytes/arrays';
import { type JsonObject, stringifyJson } from '@/formats/zarr/json';
import { makeDraftFolder } from '../draft-folder';

/** The level of astrohack's format that is written. Its later steps refuse a store without one, or below 0.7.2. */
const ASTROHACK_VERSION = '0.9.1';
const CHUNK_BYTES = 4 * 2 ** 20;
const BLOSC = { id: 'blosc', cname: 'lz4', clevel: 5, shuffle: 1, blocksize: 0 };
/** The flags of a Blosc frame for LZ4 whose bytes were left as they are. */
const BLOSC_STORED = 0x22;
const DOCUMENT_NAMES = ['.zgroup', '.zattrs', '.zarray'];

export type Numbers = Float64Array | Float32Array | Int32Array;

export interface DraftArray {
  /** The length of each, in order. */
  readonly dimensions: Readonly<Record<string, number>>;
  readonly values: Numbers;
  /** Where the values are the parts of complex numbers, or the characters of labels. */
  readonly dtype?: '<c16' | '<U2';
}

/** The text of Zarr's metadata files, by their paths within a group. */
type Documents = [key: string, text: string][];

export function writeJson(folder: string, name: string, content: unknown): void {
  makeDraftFolder(folder);
  writeFileSync(join(folder, name), `${stringifyJson(content)}\n`);
}

/** One of the hidden files in which astrohack records a step. `origin` is the name of its function. */
export function writeRecord(folder: string, name: string, origin: string, content: JsonObject): void {
  writeJson(folder, name, { ...content, version: ASTROHACK_VERSION, origin });
}

function writeDocuments(folder: string, documents: Documents): Documents {
  for (const [key, text] of documents) writeFileSync(`${folder}/${key}`, text);
  return documents;
}

function describe(name: string, { dimensions, values, dtype }: DraftArray, rows: number, isBlosc: boolean) {
  const shape = Object.values(dimensions);
  const type = dtype ?? `<${values instanceof Int32Array ? 'i' : 'f'}${values.BYTES_PER_ELEMENT}`;
  const metadata = {
    chunks: [Math.max(1, rows), ...shape.slice(1)],
    compressor: isBlosc ? BLOSC : null,
    dtype: type,
    fill_value: type.startsWith('<f') ? 'NaN' : null,
    filters: null,
    order: 'C',
    shape,
    zarr_format: 2,
  };
  return [
    [`${name}/.zarray`, JSON.stringify(metadata)],
    [`${name}/.zattrs`, JSON.stringify({ _ARRAY_DIMENSIONS: Object.keys(dimensions) })],
  ] satisfies Documents;
}

/** Chunks are cut along the first axis alone. */
function chunking({ dimensions, values }: DraftArray) {
  const [rows = 0, ...rest] = Object.values(dimensions);
  const chunkRows = Math.ceil(rows / Math.ceil(values.byteLength / CHUNK_BYTES));
  const chunkBytes = (chunkRows * values.byteLength) / rows;
  const chunks = Array.from({ length: Math.ceil(rows / chunkRows) }, (_, at) => ({
    key: [at, ...rest.map(() => 0)].join('.'),
    bytes: bytesOf(values).subarray(at * chunkBytes, (at + 1) * chunkBytes),
  }));
  return { chunkRows, chunkBytes, chunks };
}

/** Uncompressed, since the values are noise to the last bit. No array may be empty. */
export function writeRawArrays(group: string, arrays: Readonly<Record<string, DraftArray>>): Documents {
  return Object.entries(arrays).flatMap(([name, array]) => {
    const { chunkRows, chunkBytes, chunks } = chunking(array);
    makeDraftFolder(join(group, name));
    for (const { key, bytes } of chunks) {
      writeFileSync(join(group, name, key), bytes);
      if (bytes.length < chunkBytes) truncateSync(join(group, name, key), chunkBytes);
    }
    return writeDocuments(group, describe(name, array, chunkRows, false));
  });
}

/** Fills the arrays' values again from what `writeRawArrays` wrote earlier in the same job. */
export function readRawArrays(group: string, arrays: Readonly<Record<string, DraftArray>>): void {
  for (const [name, array] of Object.entries(arrays)) {
    for (const { key, bytes } of chunking(array).chunks)
      bytes.set(readFileSync(join(group, name, key)).subarray(0, bytes.length));
  }
}

/** Series in one chunk, framed as Blosc like astrohack's. Noise of a disk block or so is not worth compressing. */
export function writeSeries(group: string, arrays: Readonly<Record<string, Numbers>>): Documents {
  const [coordinate = ''] = Object.keys(arrays);
  return Object.entries(arrays).flatMap(([name, values]) => {
    const { length, byteLength, BYTES_PER_ELEMENT } = values;
    const flags = Uint8Array.of(2, 1, BLOSC_STORED, BYTES_PER_ELEMENT);
    const sizes = bytesOf(Int32Array.of(byteLength, byteLength, byteLength + 16));
    makeDraftFolder(`${group}/${name}`);
    if (length > 0) writeFileSync(`${group}/${name}/0`, Buffer.concat([flags, sizes, bytesOf(values)]));
    return writeDocuments(
      group,
      describe(name, { dimensions: { [coordinate]: length }, values }, length, true),
    );
  });
}

export function writeGroup(group: string, attributes: JsonObject): Documents {
  makeDraftFolder(group);
  return writeDocuments(group, [
    ['.zgroup', JSON.stringify({ zarr_format: 2 })],
    ['.zattrs', stringifyJson(attributes)],
  ]);
}

function readDocuments(group: string, prefix = ''): Documents {
  return readdirSync(`${group}/${prefix}`, { withFileTypes: true }).flatMap((entry): Documents => {
    const key = prefix + entry.name;
    if (entry.isDirectory()) return readDocuments(group, `${key}/`);
    return DOCUMENT_NAMES.includes(entry.name) ? [[key, readFileSync(`${group}/${key}`, 'utf8')]] : [];
  });
}

/** Writes `.zmetadata`, the copy of all the metadata in and below a group. */
export function consolidate(group: string, documents = readDocuments(group)): void {
  const entries = documents.map(([key, text]) => `${JSON.stringify(key)}:${text}`).sort();
  writeFileSync(`${group}/.zmetadata`, `{"metadata":{${entries.join(',')}},"zarr_consolidated_format":1}`);
}
