import type { RowRange, Track } from '@/api/holography/observation';
import { isRecord } from '@/formats/casa/keywords';
import type { Run, Table } from '@/formats/casa/table';
import { scaleTo } from '../table/units';
import { ANGLE_COLUMNS } from './layout';

const OPTIONAL_COLUMNS: readonly string[] = [ANGLE_COLUMNS.encoder, ANGLE_COLUMNS.offset];

export type RawTrack = Omit<Track, 'lm'>;

/** Where an antenna's rows are gathered, in memory that outlives a batch. */
export interface TrackPlace {
  readonly id: number;
  readonly rows: number;
  readonly byteOffset: number;
}

export function trackIn(memory: SharedArrayBuffer, { rows, byteOffset }: TrackPlace): RawTrack {
  const pairs = (at: number) => new Float64Array(memory, byteOffset + 8 * rows + 16 * rows * at, 2 * rows);
  return {
    time: new Float64Array(memory, byteOffset, rows),
    direction: pairs(0),
    target: pairs(1),
    encoder: pairs(2),
    offset: pairs(3),
  };
}

export function countPointingRows(pointing: Table, [start, end]: RowRange, antennas: number): number[] {
  const counts = new Int32Array(antennas);
  pointing
    .column('ANTENNA_ID')
    .numbers(start, end - start)
    .forEach((id) => {
      if (id >= 0 && id < antennas) counts[id]!++;
    });
  return Array.from(counts);
}

/** The frame of DIRECTION, if it is recorded and is not azimuth and elevation. */
export function foreignFrame(pointing: Table): string | undefined {
  const { MEASINFO } = pointing.column('DIRECTION').keywords;
  const frame = isRecord(MEASINFO) ? MEASINFO.Ref : undefined;
  return typeof frame === 'string' && !frame.startsWith('AZEL') ? frame : undefined;
}

/** Which track each row of a stretch goes to, or -1, and its place there. */
interface Dealing {
  readonly owners: Int32Array;
  readonly places: Int32Array;
}

/** `filled` counts the rows of each track, and is moved on. */
function dealingOf(ids: Float64Array, tracks: readonly TrackPlace[], filled: number[]): Dealing {
  const ownerOf = new Map(tracks.map(({ id }, at) => [id, at]));
  const owners = new Int32Array(ids.length);
  const places = new Int32Array(ids.length);
  for (let row = 0; row < ids.length; row++) {
    const owner = (owners[row] = ownerOf.get(ids[row]!) ?? -1);
    if (owner >= 0) places[row] = filled[owner]!++;
  }
  return { owners, places };
}

/** Deals the first `width` numbers of each cell, scaled, or NaN where there are none. `first` is the run's row. */
function deal(
  { count, values }: Pick<Run, 'count' | 'values'>,
  first: number,
  { owners, places }: Dealing,
  targets: readonly Float64Array[],
  { width, scale }: { width: number; scale: number },
): void {
  const cells = values as Float64Array;
  const size = cells.length / count;
  for (let row = 0; row < count; row++) {
    const owner = owners[first + row]!;
    for (let part = 0; owner >= 0 && part < width; part++)
      targets[owner]![width * places[first + row]! + part] =
        size < width ? NaN : scale * cells[row * size + part]!;
  }
}

/**
 * Copies a stretch of POINTING into the tracks, after the `filled` rows that each has. Gives the new counts.
 * Of a cell's polynomial, only the first term is taken.
 */
export function gatherPointing(
  pointing: Table,
  [start, end]: RowRange,
  {
    memory,
    places,
    filled,
  }: { memory: SharedArrayBuffer; places: readonly TrackPlace[]; filled: readonly number[] },
): readonly number[] {
  const count = end - start;
  const counts = [...filled];
  const dealing = dealingOf(pointing.column('ANTENNA_ID').numbers(start, count), places, counts);
  if (counts.every((rows, at) => rows === filled[at])) return filled;
  const tracks = places.map((place) => trackIn(memory, place));
  const times = { count, values: pointing.column('TIME').numbers(start, count) };
  deal(
    times,
    0,
    dealing,
    tracks.map(({ time }) => time),
    { width: 1, scale: 1 },
  );
  for (const [key, name] of Object.entries(ANGLE_COLUMNS)) {
    const targets = tracks.map((track) => track[key as keyof RawTrack]);
    if (OPTIONAL_COLUMNS.includes(name) && !pointing.has(name)) {
      deal({ count, values: new Float64Array() }, 0, dealing, targets, { width: 2, scale: 1 });
      continue;
    }
    const column = pointing.column(name);
    for (const run of column.runs(start, count))
      deal(run, run.start - start, dealing, targets, { width: 2, scale: scaleTo('rad', column) });
  }
  return counts;
}
