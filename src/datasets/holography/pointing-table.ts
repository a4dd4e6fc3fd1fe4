import type { RowRange, Track } from '@/api/holography/observation';
import { isRecord, KeywordArray } from '@/formats/casa/keywords';
import type { Column, Table } from '@/formats/casa/table';

/** The columns of angles, by their names in a track. The last two are optional in a MeasurementSet. */
export const ANGLE_COLUMNS = {
  direction: 'DIRECTION',
  target: 'TARGET',
  encoder: 'ENCODER',
  offset: 'POINTING_OFFSET',
} as const;
const OPTIONAL_COLUMNS: readonly string[] = [ANGLE_COLUMNS.encoder, ANGLE_COLUMNS.offset];
export const BYTES_PER_POINTING_ROW = 72;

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
  for (const id of pointing.column('ANTENNA_ID').numbers(start, end - start)) {
    if (id >= 0 && id < antennas) counts[id]!++;
  }
  return Array.from(counts);
}

/** The frame of DIRECTION, if it is recorded and is not azimuth and elevation. */
export function foreignFrame(pointing: Table): string | undefined {
  const { MEASINFO } = pointing.column('DIRECTION').keywords;
  const frame = isRecord(MEASINFO) ? MEASINFO.Ref : undefined;
  return typeof frame === 'string' && !frame.startsWith('AZEL') ? frame : undefined;
}

function radiansPerUnit({ keywords: { QuantumUnits } }: Column): number {
  return QuantumUnits instanceof KeywordArray && QuantumUnits.values[0] === 'deg' ? Math.PI / 180 : 1;
}

/** The first term of each cell's polynomial, in radians; NaN where there is none. */
function readAngles(pointing: Table, name: string, [start, end]: RowRange): Float64Array {
  const angles = new Float64Array(2 * (end - start)).fill(NaN);
  if (OPTIONAL_COLUMNS.includes(name) && !pointing.has(name)) return angles;
  const column = pointing.column(name);
  const scale = radiansPerUnit(column);
  for (const run of column.runs(start, end - start)) {
    const values = run.values as Float64Array;
    const size = values.length / run.count;
    for (let row = 0, to = 2 * (run.start - start); size >= 2 && row < run.count; row++, to += 2) {
      angles[to] = scale * values[row * size]!;
      angles[to + 1] = scale * values[row * size + 1]!;
    }
  }
  return angles;
}

/** Copies a stretch of POINTING into the tracks, after the `filled` rows that each has. Gives the new counts. */
export function gatherPointing(
  pointing: Table,
  range: RowRange,
  {
    memory,
    places,
    filled,
  }: { memory: SharedArrayBuffer; places: readonly TrackPlace[]; filled: readonly number[] },
): readonly number[] {
  const read = (name: string) => pointing.column(name).numbers(range[0], range[1] - range[0]);
  const placeOf = new Map(places.map(({ id }, at) => [id, at]));
  const owners = new Int32Array(read('ANTENNA_ID').map((id) => placeOf.get(id) ?? -1));
  if (owners.every((owner) => owner < 0)) return filled;
  const tracks = places.map((place) => trackIn(memory, place));
  const deal = (values: Float64Array, key: keyof RawTrack, width: number) => {
    const next = [...filled];
    const targets = tracks.map((track) => track[key]);
    for (let row = 0; row < owners.length; row++) {
      const owner = owners[row]!;
      if (owner < 0) continue;
      const to = width * next[owner]!++;
      for (let part = 0; part < width; part++) targets[owner]![to + part] = values[width * row + part]!;
    }
    return next;
  };
  for (const [key, name] of Object.entries(ANGLE_COLUMNS))
    deal(readAngles(pointing, name, range), key as keyof RawTrack, 2);
  return deal(read('TIME'), 'time', 1);
}
