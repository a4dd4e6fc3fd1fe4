import type { ZarrArray } from '../array';
import { presentCells } from '../storage';
import { product } from '../values/data-type';
import { fillFromChunk } from './copy';
import { gridCounts, isWholeChunk, type Piece } from './grid';
import { resolveSelection } from './selection';
import type { Region } from './transfer';

/** Past this, listing the files that exist is quicker than asking for each that might. */
const MOST_CELLS_TRIED = 2 ** 14;

/** The box itself, or if it is vast, its parts that lie in files. */
async function worthVisiting(array: ZarrArray, box: Region): Promise<Region[]> {
  const { gridShape } = array.metadata;
  const cells = product(
    gridCounts(
      box.map(({ start, stop }) => stop - start),
      gridShape,
    ),
  );
  if (cells <= MOST_CELLS_TRIED || !array.store.list) return [box];
  const present = await presentCells(
    array,
    box.map(({ stop }) => stop),
  );
  return present.map(({ cell }) =>
    cell.map((at, axis) => ({
      start: Math.max(box[axis]!.start, at * gridShape[axis]!),
      stop: (at + 1) * gridShape[axis]!,
    })),
  );
}

/**
 * Clears what lies within `outer` but not within `inner`: whole chunks are removed, and the cut-off part
 * of the others is set to the fill value. It visits only those chunks.
 */
export async function clearBetween(
  array: ZarrArray,
  inner: readonly number[],
  outer: readonly number[],
): Promise<void> {
  const { grid, metadata, label, chunkShape } = array;
  const padded = outer.map((size, axis) => Math.ceil(size / chunkShape[axis]!) * chunkShape[axis]!);
  function* visitsOf(boxes: readonly Region[]) {
    for (const box of boxes) yield* grid.visits(resolveSelection(box, padded, label));
  }
  for (const [axis, size] of inner.entries()) {
    if (size >= outer[axis]!) continue;
    const cut = padded.map((stop, other) => ({ start: other === axis ? size : 0, stop }));
    await grid.updatePresent(
      visitsOf(await worthVisiting(array, cut)),
      (pieces: Piece[]) => async (current) => {
        const data = isWholeChunk(pieces, chunkShape) ? undefined : await current();
        const inPlace = pieces.map(({ chunk, runs }) => ({
          chunk,
          runs: runs.map((run) => ({ ...run, at: run.start })),
        }));
        if (data) fillFromChunk(metadata.fill, chunkShape, inPlace, { data, shape: chunkShape });
        return data;
      },
    );
  }
}
