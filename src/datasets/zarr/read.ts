// `zarr read`: a selection as JSON or CSV, a block at a time and in C order.
import type { ReadHead } from '@/api/zarr/types';
import { type Axis, dimensionsOf, readAxes } from '@/formats/cf';
import type { ZarrArray } from '@/formats/zarr';
import { type AxisSelection, indicesOf } from '@/formats/zarr/indexing/selection';
import { readSelection } from '@/formats/zarr/indexing/transfer';
import { boxesOf, countsOf, grownBlock, narrow, volumeOf } from './blocks';
import { type Choice, resolveChoice, type Warn } from './selecting';
import { csvRows, decodedDtype, type Decoding, decodingOf, jsonItems, jsonText } from './values';

export interface ReadBlock {
  readonly axes: readonly AxisSelection[];
  readonly decoding: Decoding;
  readonly as: 'json' | 'csv';
}

export interface ReadPlan {
  readonly head: ReadHead;
  /** Every dimension that a value has a coordinate on, dropped ones included. */
  readonly columns: readonly string[];
  readonly decoding: Decoding;
  readonly axes: readonly AxisSelection[];
}

const spelled = <T>(items: readonly T[], decoding: Decoding) =>
  decoding === 'characters' ? items.slice(0, -1) : items;

export async function axesOf(array: ZarrArray): Promise<{ axes: Axis[]; warnings: string[] }> {
  const warnings: string[] = [];
  return { axes: await readAxes(array, { warn: (message) => warnings.push(message) }), warnings };
}

export async function planRead(
  array: ZarrArray,
  request: Choice & { readonly decode: boolean },
  warn: Warn,
): Promise<ReadPlan> {
  const axes = (await resolveChoice(array, [array], request, warn))[0]!;
  const decoding = request.decode ? await decodingOf(array) : 'stored';
  const columns = spelled(dimensionsOf(array), decoding);
  const kept = [...columns.keys()].filter((axis) => !axes[axis]!.dropped);
  const head = {
    shape: kept.map((axis) => axes[axis]!.count),
    dtype: decodedDtype(array, decoding),
    dimensions: kept.map((axis) => columns[axis]!),
  };
  return { head, columns, decoding, axes };
}

/** Blocks of about `size` values, each of which continues the last in C order. */
export function* readBlocks(
  { axes, decoding }: ReadPlan,
  size: number,
  as: ReadBlock['as'],
): Generator<ReadBlock> {
  const shape = countsOf(axes);
  const unit = shape.map((count, axis) =>
    decoding === 'characters' && axis === shape.length - 1 ? count : 1,
  );
  const grown = grownBlock(unit, shape, size);
  // A dimension may advance only if all those after it are whole.
  const block = grown.map((count, axis) =>
    grown.every((later, other) => other <= axis || later >= shape[other]!) ? count : 1,
  );
  for (const box of boxesOf(shape, block)) yield { axes: narrow(axes, box), decoding, as };
}

export async function readBlock(
  array: ZarrArray,
  { axes, decoding, as }: ReadBlock,
  coordinates: () => Promise<Axis[]>,
): Promise<{ text: string; count: number; absent: number }> {
  let absent = 0;
  const data = await readSelection(array, axes, { onAbsent: (region) => (absent += volumeOf(region)) });
  const items = await jsonItems(array, data, decoding, axes.at(-1)?.count ?? 1);
  if (as === 'json') return { text: jsonText(items), count: items.length, absent };
  const labels = spelled(await coordinates(), decoding).map((axis, at) =>
    indicesOf(axes[at]!).map((index) => axis.label(index)),
  );
  return { text: csvRows(array, items, labels), count: items.length, absent };
}
