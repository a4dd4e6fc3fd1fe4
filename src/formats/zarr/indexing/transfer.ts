// Moves a selection's values out of chunks and into them.
import { ProblemError } from '@/api/problem';
import type { ChunkGrid } from '../chunk-grid';
import { inMebibytes, LIMITS } from '../limits';
import type { ArrayMetadata } from '../metadata/types';
import { allocate, arrayClassOf, type Data, isAll, partsOf, product, repeat } from '../values/data-type';
import { copyFromChunk, copyIntoChunk, fillFromChunk } from './copy';
import { combinations, isWholeChunk, type Piece } from './grid';
import type { AxisSelection } from './selection';

/** A box within a result: for each of its dimensions, the indices from `start` up to but not `stop`. */
export type Region = readonly { readonly start: number; readonly stop: number }[];

export interface ReadOptions {
  /** Told of each part of the result that is fill value because its chunk is absent. */
  readonly onAbsent?: (region: Region) => void;
  /** The data of an earlier read of this array, to be written over if it has the right length. */
  readonly reuse?: Data | undefined;
  readonly signal?: AbortSignal | undefined;
}

export interface WriteOptions {
  /** Leaves absent any chunk that holds only the fill value. */
  readonly skipEmptyChunks?: boolean;
  readonly signal?: AbortSignal | undefined;
}

export interface Chunked {
  readonly grid: ChunkGrid;
  readonly metadata: ArrayMetadata;
  readonly label: string;
}

function checkReadSize({ metadata: { type }, label }: Chunked, count: number): void {
  const ArrayClass = arrayClassOf(type);
  const bytes = count * (ArrayClass ? ArrayClass.BYTES_PER_ELEMENT * partsOf(type) : 64);
  if (bytes <= LIMITS.readBytes) return;
  throw new ProblemError(
    'too-large',
    `${label}: the selection needs ${inMebibytes(bytes)}, and one read is limited to ${inMebibytes(LIMITS.readBytes)}. Select less.`,
  );
}

function regionsOf(pieces: readonly Piece[], axes: readonly AxisSelection[]): Iterable<Region> {
  const kept = pieces.filter((_, axis) => !axes[axis]!.dropped);
  return combinations(kept.map(({ runs }) => runs.map(({ at, count }) => ({ start: at, stop: at + count }))));
}

/** Cloning a view to another thread copies the whole buffer behind it. */
const ownsBuffer = (data: Data) => Array.isArray(data) || data.byteLength === data.buffer.byteLength;

export async function readSelection(
  array: Chunked,
  axes: readonly AxisSelection[],
  { onAbsent, reuse, signal }: ReadOptions,
): Promise<Data> {
  const {
    grid,
    metadata: { type, fill },
  } = array;
  const shape = axes.map(({ count }) => count);
  const count = product(shape);
  checkReadSize(array, count);
  const mayBeOneChunk = count === product(grid.chunkShape);
  const fits = reuse?.length === count * partsOf(type) && reuse.constructor === (arrayClassOf(type) ?? Array);
  let result: Data | undefined;
  const use = (pieces: Piece[], data: Data | undefined) => {
    if (data && mayBeOneChunk && isWholeChunk(pieces, grid.chunkShape) && ownsBuffer(data)) {
      result = data;
      return;
    }
    const selected = { data: (result ??= fits ? reuse : allocate(type, count)), shape };
    if (data) {
      copyFromChunk({ data, shape: grid.chunkShape }, pieces, selected, partsOf(type));
      return;
    }
    fillFromChunk(fill, grid.chunkShape, pieces, selected);
    if (onAbsent) for (const region of regionsOf(pieces, axes)) onAbsent(region);
  };
  await grid.read(grid.visits(axes), use, signal);
  return result ?? allocate(type, 0);
}

export function writeSelection(
  array: Chunked,
  axes: readonly AxisSelection[],
  values: Data,
  { skipEmptyChunks, signal }: WriteOptions,
): Promise<void> {
  const {
    grid,
    metadata: { type, fill },
  } = array;
  const selected = { data: values, shape: axes.map(({ count }) => count) };
  const chunkCount = product(grid.chunkShape);
  const changeOf = (pieces: Piece[]) => async (current: () => Promise<Data | undefined>) => {
    const isWhole = isWholeChunk(pieces, grid.chunkShape);
    let data = values;
    if (!isWhole || product(selected.shape) !== chunkCount) {
      data = isWhole ? allocate(type, chunkCount) : ((await current()) ?? repeat(type, fill, chunkCount));
      copyIntoChunk({ data, shape: grid.chunkShape }, pieces, selected, partsOf(type));
    }
    return skipEmptyChunks && isAll(data, fill) ? undefined : data;
  };
  return grid.update(grid.visits(axes), changeOf, signal);
}
