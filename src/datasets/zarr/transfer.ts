// Moves values from one array to another, a block at a time, for `copy` and `append`.
import type { Region, ZarrArray } from '@/formats/zarr';
import { copyFromChunk } from '@/formats/zarr/indexing/copy';
import { type AxisSelection, resolveSelection, resultShape } from '@/formats/zarr/indexing/selection';
import { readSelection, writeSelection } from '@/formats/zarr/indexing/transfer';
import { stringifyJson } from '@/formats/zarr/json';
import { allocate, arrayClassOf, type Data, partsOf, product } from '@/formats/zarr/values/data-type';
import { toData } from '@/formats/zarr/values/to-data';
import { boxesOf, grownBlock, narrow, volumeOf } from './blocks';
import { recode } from './recode';

export interface Transfer {
  readonly from: ZarrArray;
  readonly axes: readonly AxisSelection[];
  readonly to: ZarrArray;
  /** Where the selection's first value goes. It may lie beyond the shape, which is then written later. */
  readonly offset: readonly number[];
  /** Whether the target may pack, or count its times, otherwise than the source. */
  readonly recodes: boolean;
}

export interface Block extends Pick<Transfer, 'axes' | 'offset' | 'recodes'> {
  readonly fromNode: string;
  readonly toNode: string;
}

/** Numbers of values that came from absent chunks. */
export interface Absences {
  /** Their chunks are absent in the target too. */
  readonly leftAbsent: number;
  /** They share a chunk with real values, or the target has another fill value. */
  readonly filled: number;
}

const [USUAL_BLOCK_BYTES, MOST_BLOCK_BYTES] = [4 * 2 ** 20, 128 * 2 ** 20];
const MOST_CHUNKS_PER_BLOCK = 256;

/** Whole cells of the target, so that none is written twice, and enough of them to span a source chunk. */
export function* blocksOf({ from, axes, to, offset, recodes }: Transfer): Generator<Block> {
  const kept = [...axes.keys()].filter((axis) => !axes[axis]!.dropped);
  const [shape, cell] = [resultShape(axes), to.metadata.gridShape];
  const itemBytes = arrayClassOf(from.type) ? from.type.itemBytes! : 64 + (from.type.itemBytes ?? 0);
  const spanning = grownBlock(
    cell,
    kept.map((axis) => from.chunkShape[axis]!),
    MOST_BLOCK_BYTES / itemBytes,
  );
  const block = grownBlock(
    spanning,
    shape,
    Math.min(USUAL_BLOCK_BYTES / itemBytes, MOST_CHUNKS_PER_BLOCK * product(cell)),
  );
  for (const box of boxesOf(shape, block, [...offset])) {
    const whole = axes.map((_, axis) => box[kept.indexOf(axis)] ?? { start: 0, stop: 1 });
    const start = box.map((side, axis) => offset[axis]! + side.start);
    yield { fromNode: from.path, toNode: to.path, axes: narrow(axes, whole), offset: start, recodes };
  }
}

function overlap(a: Region, b: Region): number {
  return product(
    a.map(({ start, stop }, axis) =>
      Math.max(0, Math.min(stop, b[axis]!.stop) - Math.max(start, b[axis]!.start)),
    ),
  );
}

function write(to: ZarrArray, box: Region, offset: readonly number[], data: Data): Promise<void> {
  const slices = box.map(({ start, stop }, axis) => ({
    start: offset[axis]! + start,
    stop: offset[axis]! + stop,
  }));
  return writeSelection(
    to,
    resolveSelection(
      slices,
      slices.map(({ stop }) => stop),
      to.label,
    ),
    data,
    {},
  );
}

/** An absent chunk stays absent where it can: in a waveform it means "no data", and zeros would not. */
export async function moveBlock(
  from: ZarrArray,
  to: ZarrArray,
  { axes, offset, recodes }: Block,
): Promise<Absences> {
  const absent: Region[] = [];
  const shape = resultShape(axes);
  const convert = async (values: Data, count: number) =>
    toData(to.type, recodes ? await recode(from, to, values) : values, count, to.label);
  const data = await convert(
    await readSelection(from, axes, { onAbsent: (region) => absent.push(region) }),
    product(shape),
  );
  const total = absent.reduce((sum, region) => sum + volumeOf(region), 0);
  const text = (fill: Data) => stringifyJson(Array.from<unknown>(fill));
  if (total === 0 || text(await convert(from.metadata.fill, 1)) !== text(to.metadata.fill)) {
    await write(
      to,
      shape.map((stop) => ({ start: 0, stop })),
      offset,
      data,
    );
    return { leftAbsent: 0, filled: total };
  }
  let leftAbsent = 0;
  for (const box of boxesOf(shape, to.chunkShape, [...offset])) {
    if (absent.reduce((sum, region) => sum + overlap(box, region), 0) === volumeOf(box)) {
      leftAbsent += volumeOf(box);
      continue;
    }
    const part = {
      data: allocate(to.type, volumeOf(box)),
      shape: box.map(({ start, stop }) => stop - start),
    };
    const pieces = box.map(({ start, stop }) => ({
      chunk: 0,
      runs: [{ start, step: 1, count: stop - start, at: 0 }],
    }));
    copyFromChunk({ data, shape }, pieces, part, partsOf(to.type));
    await write(to, box, offset, part.data);
  }
  return { leftAbsent, filled: total - leftAbsent };
}
