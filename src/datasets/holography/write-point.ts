import { join } from 'node:path';
import type { Track } from '@/api/holography/observation';
import type { JsonObject } from '@/formats/zarr/json';
import { consolidate, readRawArrays, writeGroup, writeRawArrays, writeRecord } from '../astrohack/draft';
import { ANGLE_COLUMNS, POINT_INPUT_FILE, type Runs } from './layout';

const groupOf = (store: string, antenna: string) => join(store, `ant_${antenna}`);

function arraysOf(track: Track) {
  const time = track.time.length;
  const angles = Object.entries(ANGLE_COLUMNS).map(
    ([key, name]) => [name, { dimensions: { time, az_el: 2 }, values: track[key as keyof Track] }] as const,
  );
  return {
    time: { dimensions: { time }, values: track.time },
    DIRECTIONAL_COSINES: { dimensions: { time, lm: 2 }, values: track.lm },
    ...Object.fromEntries(angles),
  };
}

export function writeTrack(store: string, antenna: string, track: Track): void {
  writeRawArrays(groupOf(store, antenna), arraysOf(track));
}

/** A track that this job wrote, of so many rows. */
export function readTrackBack(store: string, antenna: string, rows: number): Track {
  const pairs = () => new Float64Array(2 * rows);
  const time = new Float64Array(rows);
  const track = { time, lm: pairs(), direction: pairs(), target: pairs(), encoder: pairs(), offset: pairs() };
  readRawArrays(groupOf(store, antenna), arraysOf(track));
  return track;
}

/** Completes a store whose tracks are written. `input` holds the options by astrohack's names. */
export function sealPointStore(
  store: string,
  runs: ReadonlyMap<string, Runs>,
  attributes: JsonObject,
  input: JsonObject,
): void {
  for (const [antenna, own] of runs) {
    writeGroup(groupOf(store, antenna), { ant_name: antenna, mapping_scans_obs_dict: [own] });
    consolidate(groupOf(store, antenna));
  }
  writeRecord(store, POINT_INPUT_FILE, 'extract_pointing', input);
  writeGroup(store, attributes);
  consolidate(store);
}
