// Writes the small files of astrohack's layouts. A store has hundreds of them and is renamed into place
// whole, so they are written directly, without the care that the Zarr layer takes over each.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type JsonObject, stringifyJson } from '@/formats/zarr/json';
import { makeDraftFolder } from '../draft-folder';

/** The release of astrohack whose layout this is. astrohack refuses a store without one. */
const ASTROHACK_VERSION = '0.9.1';
const BLOSC = { id: 'blosc', cname: 'lz4', clevel: 5, shuffle: 1, blocksize: 0 };
/** The flags of a Blosc frame for LZ4 whose bytes were left as they are. */
const BLOSC_STORED = 0x22;

type Numbers = Float64Array | Float32Array | Int32Array;
/** Arrays of one dimension, the first of which is its coordinate. */
export type Dimension = Readonly<Record<string, Numbers>>;

/** One of the hidden files that stand in for a group's attributes. */
export function writeJson(folder: string, name: string, origin: string, content: JsonObject): void {
  makeDraftFolder(folder);
  writeFileSync(join(folder, name), stringifyJson({ ...content, version: ASTROHACK_VERSION, origin }));
}

/** Noisy arrays of a disk block or so gain nothing from compression. */
function bloscFrame({ buffer, byteOffset, byteLength, BYTES_PER_ELEMENT }: Numbers): Buffer {
  const sizes = Uint32Array.of(byteLength, byteLength, byteLength + 16);
  const start = Uint8Array.of(2, 1, BLOSC_STORED, BYTES_PER_ELEMENT);
  return Buffer.concat([start, new Uint8Array(sizes.buffer), new Uint8Array(buffer, byteOffset, byteLength)]);
}

function arrayMetadata(values: Numbers) {
  const isInteger = values instanceof Int32Array;
  return {
    chunks: [Math.max(1, values.length)],
    compressor: BLOSC,
    dtype: `<${isInteger ? 'i' : 'f'}${values.BYTES_PER_ELEMENT}`,
    fill_value: isInteger ? null : 'NaN',
    filters: null,
    order: 'C',
    shape: [values.length],
    zarr_format: 2,
  };
}

/** A consolidated Zarr v2 group, as xarray writes it. */
export function writeLeaf(folder: string, attributes: JsonObject, dimensions: readonly Dimension[]): void {
  const documents = new Map([
    ['.zgroup', JSON.stringify({ zarr_format: 2 })],
    ['.zattrs', stringifyJson(attributes)],
  ]);
  for (const arrays of dimensions) {
    for (const [name, values] of Object.entries(arrays)) {
      makeDraftFolder(join(folder, name));
      if (values.length > 0) writeFileSync(join(folder, name, '0'), bloscFrame(values));
      documents.set(`${name}/.zarray`, JSON.stringify(arrayMetadata(values)));
      documents.set(
        `${name}/.zattrs`,
        JSON.stringify({ _ARRAY_DIMENSIONS: Object.keys(arrays).slice(0, 1) }),
      );
    }
  }
  for (const [key, text] of documents) writeFileSync(join(folder, key), text);
  const entries = Array.from(documents, ([key, text]) => `"${key}":${text}`);
  writeFileSync(
    join(folder, '.zmetadata'),
    `{"metadata":{${entries.join(',')}},"zarr_consolidated_format":1}`,
  );
}
