import type { ZarrNode } from './group';
import { type JsonObject, patchObject } from './json';
import { storedFill } from './metadata/fill';
import { numpyDtypeOf } from './metadata/numpy-dtype';
import { v3DtypeOf } from './metadata/v3-dtype';
import type { DataType } from './values/data-type';

const hasV3Name = ({ name, fields = [] }: DataType): boolean =>
  name !== 'json' && fields.every(({ shape, type }) => shape.length === 0 && hasV3Name(type));

/** A node's `zarr.json`, or what it would be in version 3. Consolidated metadata are left out. */
export function v3View(node: ZarrNode): JsonObject {
  const { format, stored, attributes } = node.document;
  if (format === 3 && stored) return patchObject(stored, { attributes, consolidated_metadata: undefined });
  if (node.kind === 'group') return { zarr_format: 3, node_type: 'group', attributes };
  const { shape, type, gridShape, keys, fill, codecs, dimensionNames } = node.metadata;
  return {
    zarr_format: 3,
    node_type: 'array',
    shape,
    data_type: hasV3Name(type) ? v3DtypeOf(type) : numpyDtypeOf(type),
    chunk_grid: { name: 'regular', configuration: { chunk_shape: gridShape } },
    chunk_key_encoding: { name: 'v2', configuration: { separator: keys.separator } },
    fill_value: storedFill(type, fill, 2),
    codecs,
    attributes,
    ...(dimensionNames.some((name) => name !== null) && { dimension_names: dimensionNames }),
  };
}
