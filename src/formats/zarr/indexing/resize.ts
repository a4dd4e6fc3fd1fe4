import { isWholeChunk, type Piece } from './grid';
import { resolveSelection, slice } from './selection';
import type { Chunked } from './transfer';
import { fillFromChunk } from './copy';

/**
 * Clears what lies within `outer` but not within `inner`: whole chunks are removed, and the cut-off part
 * of the others is set to the fill value. It visits only those chunks.
 */
export async function clearBetween(
  { grid, metadata, label }: Chunked,
  inner: readonly number[],
  outer: readonly number[],
): Promise<void> {
  const { chunkShape } = grid;
  const padded = outer.map((size, axis) => Math.ceil(size / chunkShape[axis]!) * chunkShape[axis]!);
  for (const [axis, size] of inner.entries()) {
    if (size >= outer[axis]!) continue;
    const selection = padded.map((_, other) => (other === axis ? slice(size, null) : null));
    const visits = grid.visits(resolveSelection(selection, padded, label));
    await grid.updatePresent(visits, (pieces: Piece[]) => async (current) => {
      const data = isWholeChunk(pieces, chunkShape) ? undefined : await current();
      const inPlace = pieces.map(({ chunk, runs }) => ({
        chunk,
        runs: runs.map((run) => ({ ...run, at: run.start })),
      }));
      if (data) fillFromChunk(metadata.fill, chunkShape, inPlace, { data, shape: chunkShape });
      return data;
    });
  }
}
