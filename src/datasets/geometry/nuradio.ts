import { readFile, stat } from 'node:fs/promises';
import { z } from 'zod';
import type { Channel } from '@/api/events/types';
import type { Geometry } from '@/api/import/geometry';
import { ProblemError } from '@/api/problem';
import { decodeText } from '@/formats/table/text';
import { readAntennaType, subarraysOfTypes } from './labels';
import { checkAntennaCount } from './limit';

/** Picks among the stations and periods that one detector file describes. */
export interface Deployment {
  readonly station?: number | undefined;
  /** Unix seconds. */
  readonly time?: number | undefined;
}

const MOST_BYTES = 64 * 2 ** 20;

const entrySchema = z.object({
  station_id: z.number(),
  channel_id: z.number(),
  reference_channel: z.number().nullish(),
  ant_position_x: z.number().nullish(),
  ant_position_y: z.number().nullish(),
  ant_position_z: z.number().nullish(),
  cab_time_delay: z.number().nullish(),
  ant_type: z.string().nullish(),
  commission_time: z.string().nullish(),
  decommission_time: z.string().nullish(),
});
type Entry = z.infer<typeof entrySchema>;

const listOf = <T extends z.ZodType>(item: T) =>
  z.preprocess((table) => (table instanceof Object ? Object.values(table) : table), z.array(item));
const fileSchema = z.object({
  channels: listOf(entrySchema),
  stations: listOf(z.object({ station_id: z.number(), reference_station: z.number().nullish() })).default([]),
});

const invalid = (message: string) => new ProblemError('invalid', message);

async function readDetector(path: string): Promise<z.infer<typeof fileSchema>> {
  if ((await stat(path)).size > MOST_BYTES) {
    throw new ProblemError('too-large', `${path} is larger than the 64 MB that a detector file may be.`);
  }
  const text = decodeText(await readFile(path), path);
  let json: unknown;
  try {
    // Python writes NaN, which JSON does not have.
    json = JSON.parse(text.replace(/(?<=[:[,] ?)NaN\b/g, 'null'));
  } catch (error) {
    throw invalid(`${path} is not valid JSON (${(error as Error).message}). Copy the file again.`);
  }
  const parsed = fileSchema.safeParse(json);
  if (parsed.success) return parsed.data;
  const { path: place, message } = parsed.error.issues[0]!;
  throw invalid(
    `${path} is not a NuRadio detector file (${place.join('.')}: ${message}). Name one, or a table.`,
  );
}

/** Dates are written as "{TinyDate}:2021-07-01T00:00:00", in UTC. */
function secondsOf(date: string | null | undefined): number {
  return Date.parse(`${/\d{4}-\d\d-\d\d(T[\d:]+)?/.exec(date ?? '')?.[0] ?? ''}Z`) / 1000;
}

function chooseStation(path: string, stations: number[], wanted: number | undefined): number {
  const station = wanted ?? (stations.length === 1 ? stations[0] : undefined);
  if (station !== undefined && stations.includes(station)) return station;
  const cause = station === undefined ? 'describes several stations' : `does not describe station ${station}`;
  throw invalid(`${path} ${cause} (it has ${stations.join(', ') || 'none'}). Choose one with --station.`);
}

/** A station may take its channels from a reference station, and a channel its values from a reference channel. */
export async function geometryFromNuRadio(
  path: string,
  { station, time = NaN }: Deployment,
): Promise<Geometry> {
  const { channels: entries, stations } = await readDetector(path);
  const id = chooseStation(
    path,
    [...new Set([...entries, ...stations].map((one) => one.station_id))],
    station,
  );
  const reference = stations.find(({ station_id }) => station_id === id)?.reference_station ?? id;
  const inUse = (of: number) =>
    entries.filter(
      (entry) =>
        entry.station_id === of &&
        !(time < secondsOf(entry.commission_time) || time >= secondsOf(entry.decommission_time)),
    );
  const own = inUse(id).length > 0 ? inUse(id) : inUse(reference);
  if (own.length === 0) {
    throw invalid(`${path} has no channel of station ${id} at the time of the data. Use that season's file.`);
  }
  checkAntennaCount(path, own.length);
  const twice = own.find((entry, at) => own.findIndex((one) => one.channel_id === entry.channel_id) < at);
  if (twice) {
    throw invalid(
      `${path} describes channel ${twice.channel_id} of station ${id} twice. Keep one period in it.`,
    );
  }
  const references = new Map(inUse(reference).map((entry) => [entry.channel_id, entry]));
  const whole = own
    .map((entry) => ({ ...references.get(entry.reference_channel ?? NaN), ...entry }))
    .sort((a, b) => a.channel_id - b.channel_id);
  const subarrays = subarraysOfTypes(whole.map(({ ant_type }) => ant_type ?? ''));
  const undelayed = whole.filter((entry) => typeof entry.cab_time_delay !== 'number');
  return {
    channels: whole.map((entry, at) => channelOf(path, entry, subarrays[at]!)),
    startNs: null,
    boards: null,
    understood: { layout: 'nuradio', positions: 'phase', columns: [] },
    warnings:
      undelayed.length > 0
        ? [`${path} gives no cable delay for ${undelayed.length} channels, so 0 was used.`]
        : [],
  };
}

function channelOf(path: string, entry: Entry, subarray: string | null): Channel {
  const { ant_position_x: x, ant_position_y: y, ant_position_z: z } = entry;
  const label = String(entry.channel_id);
  if (typeof x !== 'number' || typeof y !== 'number' || typeof z !== 'number') {
    throw invalid(`${path} gives no position for channel ${label}. Add ant_position_x, _y and _z.`);
  }
  return {
    label,
    antenna: label,
    pol: readAntennaType(entry.ant_type ?? '')?.pol ?? null,
    positionM: [x, y, z],
    delayNs: entry.cab_time_delay ?? 0,
    azimuthDeg: null,
    elevationDeg: null,
    sector: null,
    ring: null,
    subarray,
  };
}
