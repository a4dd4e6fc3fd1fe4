// Reads one event at a time from an array that runs along `event`, in any dimension order and chunking.
import { cfPacking, decodeNumbers } from '@/formats/cf';
import { type Data, type NumberArray, type Region, slice, type ZarrArray } from '@/formats/zarr';
import { type Dimension, dimensionsOf, type Sizes } from './variables';

/** Chunks of many events are decoded once and kept, up to this size. */
const MOST_SLAB_BYTES = 64 * 2 ** 20;

interface Slab {
  readonly first: number;
  readonly stored: Data;
  /** Decoded; or, with a table, the places in it. */
  readonly values: NumberArray;
  readonly table: Float32Array | null;
  readonly shape: readonly number[];
  readonly absent: readonly Region[];
}

/** Fills `into`, as (channel, sample) or (channel), with an event's decoded values: of all channels, or the `wanted`. */
export type EventReader = (
  index: number,
  into: Float32Array | Float64Array,
  wanted?: readonly number[],
) => Promise<void>;

/** With `absentIsNaN`, an absent chunk means no data; otherwise it means the fill value. */
export function createEventReader(
  array: ZarrArray,
  documented: readonly Dimension[],
  sizes: Sizes,
  { absentIsNaN }: { absentIsNaN: boolean },
): EventReader {
  const names = dimensionsOf(array, documented);
  const eventAxis = names.indexOf('event');
  const table = names.includes('sample') ? decodingTable(array) : null;
  const needsDecoding = !table && !isPlain(array);
  const valueBytes = needsDecoding ? Float64Array.BYTES_PER_ELEMENT : array.type.itemBytes!;
  const chunkEvents = eventAxis < 0 ? sizes.event : array.chunkShape[eventAxis]!;
  const slabEvents =
    eventAxis < 0 ? chunkEvents : eventsPerSlab(chunkEvents, (valueBytes * array.size) / sizes.event);
  const everyChannel = Array.from({ length: sizes.channel }, (_, channel) => channel);
  let kept: Slab | undefined;

  async function readSlab(first: number): Promise<Slab> {
    const absent: Region[] = [];
    // A slab left to the collector would be joined by several more before it is freed.
    const reuse = kept?.stored;
    kept = undefined;
    const selection = names.map((name) => (name === 'event' ? slice(first, first + slabEvents) : null));
    const { data, shape } = await array.read(selection, {
      onAbsent: (region) => absentIsNaN && absent.push(region),
      reuse,
    });
    const values = needsDecoding ? decodeNumbers(array, data) : (data as NumberArray);
    return {
      first,
      stored: data,
      shape,
      absent,
      table,
      values: table ? asPlaces(data as Int16Array) : values,
    };
  }

  return async (index, into, wanted = everyChannel) => {
    const inChunk = index % chunkEvents;
    const first = index - inChunk + Math.min(inChunk - (inChunk % slabEvents), chunkEvents - slabEvents);
    const slab = kept?.first === first ? kept : await readSlab(first);
    if (slabEvents > 1) kept = slab;
    copyEvent(slab, names, index - first, wanted, into.length / sizes.channel, into);
    for (const region of slab.absent) blankRegion(region, names, index - first, sizes.channel, into);
  };
}

const asPlaces = ({ buffer, byteOffset, length }: Int16Array) => new Uint16Array(buffer, byteOffset, length);

/** Every 16-bit count, decoded. Looking samples up is six times as fast as scaling each. */
function decodingTable(array: ZarrArray): Float32Array | null {
  if (array.dtype !== 'int16' && array.dtype !== 'uint16') return null;
  const counts = array.dtype === 'int16' ? new Int16Array(2 ** 16) : new Uint16Array(2 ** 16);
  for (let place = 0; place < counts.length; place++) counts[place] = place;
  return new Float32Array(decodeNumbers(array, counts));
}

/** Whether the stored values can be copied as they are. */
function isPlain(array: ZarrArray): boolean {
  const { scale, offset, missing, unsigned } = cfPacking(array);
  const isPacked = scale !== 1 || offset !== 0 || missing.length > 0 || unsigned;
  return !isPacked && /^(float(32|64)|u?int(8|32))$/.test(array.dtype);
}

/** A chunk too large to keep is cut into equal slabs. None crosses into the next, which would decode both. */
function eventsPerSlab(chunkEvents: number, eventBytes: number): number {
  const fitting = Math.max(1, Math.floor(MOST_SLAB_BYTES / eventBytes));
  return Math.ceil(chunkEvents / Math.ceil(chunkEvents / fitting));
}

function copyEvent(
  slab: Slab,
  names: readonly (string | null)[],
  event: number,
  channels: readonly number[],
  samples: number,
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
  for (const channel of channels) {
    const row = into.subarray(channel * samples, (channel + 1) * samples);
    copyRow(slab, start + channel * channelStride, sampleStride, row);
  }
}

function copyRow(
  { values, table }: Slab,
  start: number,
  stride: number,
  row: Float32Array | Float64Array,
): void {
  if (table) lookUp(values as Uint16Array, table, start, stride, row as Float32Array);
  else if (stride === 1) row.set(values.subarray(start, start + row.length));
  else for (let at = 0; at < row.length; at++) row[at] = values[start + at * stride]!;
}

function lookUp(
  places: Uint16Array,
  table: Float32Array,
  start: number,
  stride: number,
  row: Float32Array,
): void {
  for (let at = 0, from = start; at < row.length; at++, from += stride) row[at] = table[places[from]!]!;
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
