import type { Data, Slots } from '../values/data-type';
import { type Piece, stridesOf } from './grid';

export interface Block {
  readonly data: Data;
  readonly shape: readonly number[];
}

/** Below this, making a view costs more than a loop. */
const SHORTEST_BULK_COPY = 32;

function copyItems(from: Data, fromAt: number, to: Data, toAt: number, count: number): void {
  if (count >= SHORTEST_BULK_COPY && !Array.isArray(from)) {
    (to as Uint8Array).set((from as Uint8Array).subarray(fromAt, fromAt + count), toAt);
  } else for (let item = 0; item < count; item++) (to as Slots)[toAt + item] = from[fromAt + item];
}

/** Calls `visit` for each stretch of items that is unbroken both in the chunk and in the selection. */
function forEachStretch(
  pieces: readonly Piece[],
  chunkShape: readonly number[],
  selected: readonly number[],
  parts: number,
  visit: (inChunk: number, inSelected: number, count: number) => void,
): void {
  const [chunkStrides, selectedStrides] = [stridesOf(chunkShape, parts), stridesOf(selected, parts)];
  const isWhole = (axis: number) => {
    const { start, count } = pieces[axis]!.runs[0]!;
    return start === 0 && count === chunkShape[axis] && count === selected[axis];
  };
  let last = pieces.length - 1;
  while (last > 0 && isWhole(last)) last--;
  const descend = (axis: number, inChunk: number, inSelected: number): void => {
    const [chunkStride, selectedStride] = [chunkStrides[axis]!, selectedStrides[axis]!];
    for (const { start, step, count, at } of pieces[axis]!.runs) {
      const [first, firstSelected] = [inChunk + start * chunkStride, inSelected + at * selectedStride];
      if (axis === last && step === 1) visit(first, firstSelected, count * chunkStride);
      else {
        for (let done = 0; done < count; done++) {
          const here = first + done * step * chunkStride;
          if (axis === last) visit(here, firstSelected + done * selectedStride, chunkStride);
          else descend(axis + 1, here, firstSelected + done * selectedStride);
        }
      }
    }
  };
  if (last < 0) visit(0, 0, parts);
  else descend(0, 0, 0);
}

export function copyFromChunk(chunk: Block, pieces: readonly Piece[], selected: Block, parts: number): void {
  forEachStretch(pieces, chunk.shape, selected.shape, parts, (from, to, count) =>
    copyItems(chunk.data, from, selected.data, to, count),
  );
}

export function copyIntoChunk(chunk: Block, pieces: readonly Piece[], selected: Block, parts: number): void {
  forEachStretch(pieces, chunk.shape, selected.shape, parts, (to, from, count) =>
    copyItems(selected.data, from, chunk.data, to, count),
  );
}

/** Sets a chunk's part of the selection to one element. */
export function fillFromChunk(
  element: Data,
  chunkShape: readonly number[],
  pieces: readonly Piece[],
  selected: Block,
): void {
  forEachStretch(pieces, chunkShape, selected.shape, element.length, (_, to, count) => {
    if (element.length === 1) (selected.data as unknown[]).fill(element[0], to, to + count);
    else for (let item = 0; item < count; item++) (selected.data as Slots)[to + item] = element[item & 1];
  });
}

/** Fills `into` with the block's dimensions reordered: dimension `n` of the result is `order[n]` of the block. */
export function transpose({ data, shape }: Block, order: readonly number[], into: Data, parts: number): Data {
  const strides = stridesOf(shape, parts);
  let to = 0;
  const descend = (axis: number, from: number): void => {
    const [length, stride] = [shape[order[axis]!]!, strides[order[axis]!]!];
    for (let at = 0; at < length; at++, from += stride) {
      if (axis < order.length - 1) descend(axis + 1, from);
      else for (let part = 0; part < parts; part++) (into as Slots)[to++] = data[from + part];
    }
  };
  if (order.length === 0) return data;
  descend(0, 0);
  return into;
}
