// Reads one event at a time from an array that runs along `event`, in any dimension order and chunking.
import { cfPacking, decodeNumbers } from '@/formats/cf';
import { type Data, type NumberArray, type Region, slice, type ZarrArray } from '@/formats/zarr';
import { type Dimension, dimensionsOf, type Sizes } from './variables';

/** Chunks of many events are decoded once and kept, up to this many values. */
const MOST_SLAB_VALUES = 2 ** 24;

interface Slab {
  readonly first: number;
  readonly values: NumberArray;
  readonly shape: readonly number[];
  readonly absent: readonly Region[];
  /** What is still to be applied to the values. */
  readonly packing: { readonly scale: number; readonly offset: number; readonly missing: number };
}

/** Fills `into`, as (channel, sample) or (channel), with an event's decoded values. */
export type EventReader = (index: number, into: Float32Array | Float64Array) => Promise<void>;

/** With `absentIsNaN`, an absent chunk means no data; otherwise it means the fill value. */
export function createEventReader(
  array: ZarrArray,
  documented: readonly Dimension[],
  sizes: Sizes,
  { absentIsNaN }: { absentIsNaN: boolean },
): EventReader {
  const names = dimensionsOf(array, documented);
  const eventAxis = names.indexOf('event');
  const fitting = Math.max(1, Math.floor((MOST_SLAB_VALUES * sizes.event) / array.size));
  const slabEvents = eventAxis < 0 ? sizes.event : Math.min(array.chunkShape[eventAxis]!, fitting);
  let kept: Slab | undefined;

  async function readSlab(first: number): Promise<Slab> {
    const absent: Region[] = [];
    const selection = names.map((name) => (name === 'event' ? slice(first, first + slabEvents) : null));
    const { data, shape } = await array.read(selection, {
      onAbsent: (region) => absentIsNaN && absent.push(region),
    });
    return { first, shape, absent, ...unpackable(array, data) };
  }

  return async (index, into) => {
    const first = index - (index % slabEvents);
    const slab = kept?.first === first ? kept : await readSlab(first);
    if (slabEvents > 1) kept = slab;
    copyEvent(slab, names, index - first, sizes.channel, into);
    for (const region of slab.absent) blankRegion(region, names, index - first, sizes.channel, into);
  };
}

/** The usual packings are undone while copying; the rest take a pass of their own. */
function unpackable(array: ZarrArray, data: Data): Pick<Slab, 'values' | 'packing'> {
  const { scale, offset, missing, unsigned } = cfPacking(array);
  if (/^(u?int(8|16|32)|float(32|64))$/.test(array.dtype) && !unsigned && missing.length <= 1) {
    return { values: data as NumberArray, packing: { scale, offset, missing: missing[0] ?? NaN } };
  }
  return { values: decodeNumbers(array, data), packing: { scale: 1, offset: 0, missing: NaN } };
}

function copyEvent(
  slab: Slab,
  names: readonly (string | null)[],
  event: number,
  channels: number,
  into: Float32Array | Float64Array,
): void {
  const strideOf = (name: Dimension) =>
    names.includes(name)
      ? slab.shape.slice(names.indexOf(name) + 1).reduce((stride, size) => stride * size, 1)
      : 0;
  const [start, channelStride, sampleStride] = [
    event * strideOf('event'),
    strideOf('channel'),
    strideOf('sample'),
  ];
  const samples = into.length / channels;
  for (let channel = 0; channel < channels; channel++) {
    const row = into.subarray(channel * samples, (channel + 1) * samples);
    unpackRow(slab, start + channel * channelStride, sampleStride, row);
  }
}

function unpackRow(
  { values, packing }: Slab,
  start: number,
  stride: number,
  row: Float32Array | Float64Array,
): void {
  const { scale, offset, missing } = packing;
  for (let at = 0, from = start; at < row.length; at++, from += stride) {
    const stored = values[from]!;
    row[at] = stored === missing ? NaN : stored * scale + offset;
  }
}

function blankRegion(
  region: Region,
  names: readonly (string | null)[],
  event: number,
  channels: number,
  into: Float32Array | Float64Array,
): void {
  const [events, rows, samples] = ['event', 'channel', 'sample'].map((name) => region[names.indexOf(name)]!);
  if (event < events!.start || event >= events!.stop) return;
  const length = into.length / channels;
  for (let row = rows!.start; row < rows!.stop; row++)
    into.fill(NaN, row * length + samples!.start, row * length + samples!.stop);
}
