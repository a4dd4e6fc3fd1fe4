// What an array takes up in its store.
import type { ZarrArray } from './array';
import { forEachLimited } from './concurrency';
import { gridCounts } from './indexing/grid';
import { relativePath } from './paths';
import { keysBelow, sizeOf } from './stores/store';
import { product } from './values/data-type';

export interface Storage {
  /** Of all the values, decoded; null for types of variable length. */
  readonly bytes: number | null;
  readonly storedBytes: number;
  /** Files that the shape calls for. In a sharded array, each is a shard. */
  readonly chunks: number;
  readonly chunksPresent: number;
}

/** The cells of the grid that have a file, with their keys. The store must be one that can be listed. */
export async function presentCells(
  array: ZarrArray,
  shape = array.shape,
): Promise<{ key: string; cell: number[] }[]> {
  const { store, chunkFolder, metadata, grid } = array;
  const counts = gridCounts(shape, metadata.gridShape);
  const present = [];
  for await (const key of keysBelow(store, chunkFolder, shape.length)) {
    const name = relativePath(chunkFolder, key);
    const cell = shape.length === 0 ? [] : name.slice(metadata.keys.prefix.length).split(/[./]/).map(Number);
    const isChunk = grid.nameOf(cell) === (metadata.keys.mayBeNested ? name.replaceAll('/', '.') : name);
    if (isChunk && cell.length === shape.length && cell.every((at, axis) => at >= 0 && at < counts[axis]!))
      present.push({ key, cell });
  }
  return present;
}

export async function storageOf(array: ZarrArray): Promise<Storage> {
  const present = await presentCells(array);
  let storedBytes = 0;
  await forEachLimited(present, async ({ key }) => {
    const size = await sizeOf(array.store, key);
    storedBytes += size ?? 0;
  });
  const { itemBytes } = array.type;
  const chunks = product(gridCounts(array.shape, array.metadata.gridShape));
  return { bytes: itemBytes && itemBytes * array.size, storedBytes, chunks, chunksPresent: present.length };
}
