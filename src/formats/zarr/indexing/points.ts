import { ProblemError } from '@/api/problem';
import type { Visit } from '../chunk-grid';
import { allocate, type Data, isAll, partsOf, product, repeat, type Slots } from '../values/data-type';
import { flatIndex } from './grid';
import { resolveIndex } from './selection';
import type { Chunked, WriteOptions } from './transfer';

/** Each point has an index for every dimension. */
export type Points = readonly (readonly number[])[];

/** For each point in a chunk, its place in the chunk and in the list. */
type Moves = [inChunk: number, inList: number][];

function visitsOf({ grid, metadata: { shape }, label }: Chunked, points: Points): Visit<Moves>[] {
  const cells = new Map<string, { cell: number[]; chunks: Map<number, Moves> }>();
  points.forEach((point, at) => {
    if (point.length !== shape.length)
      throw new ProblemError('usage', `${label} needs ${shape.length} indices for each point.`);
    const index = point.map((given, axis) => resolveIndex(given, shape[axis]!, label));
    const chunk = index.map((within, axis) => Math.floor(within / grid.chunkShape[axis]!));
    const [cell, place] = [grid.cellOf(chunk), grid.placeOf(chunk)];
    const visit = cells.get(cell.join()) ?? { cell, chunks: new Map<number, Moves>() };
    const moves = visit.chunks.get(place) ?? [];
    moves.push([
      flatIndex(
        index.map((within, axis) => within % grid.chunkShape[axis]!),
        grid.chunkShape,
      ),
      at,
    ]);
    visit.chunks.set(place, moves);
    cells.set(cell.join(), visit);
  });
  return [...cells.values()].map(({ cell, chunks }) => ({
    cell,
    chunks: [...chunks].map(([place, part]) => ({ place, part })),
  }));
}

function move(from: Data, fromAt: number, to: Slots, toAt: number, parts: number): void {
  for (let part = 0; part < parts; part++) to[parts * toAt + part] = from[parts * fromAt + part];
}

export async function readPoints(array: Chunked, points: Points, signal?: AbortSignal): Promise<Data> {
  const { type, fill } = array.metadata;
  const result = allocate(type, points.length);
  const use = (moves: Moves, data: Data | undefined) => {
    for (const [inChunk, inList] of moves)
      move(data ?? fill, data ? inChunk : 0, result, inList, partsOf(type));
  };
  await array.grid.read(visitsOf(array, points), use, signal);
  return result;
}

export function writePoints(
  array: Chunked,
  points: Points,
  values: Data,
  { skipEmptyChunks, signal }: WriteOptions,
): Promise<void> {
  const { type, fill } = array.metadata;
  const changeOf = (moves: Moves) => async (current: () => Promise<Data | undefined>) => {
    const data = (await current()) ?? repeat(type, fill, product(array.grid.chunkShape));
    for (const [inChunk, inList] of moves) move(values, inList, data, inChunk, partsOf(type));
    return skipEmptyChunks && isAll(data, fill) ? undefined : data;
  };
  return array.grid.update(visitsOf(array, points), changeOf, signal);
}
