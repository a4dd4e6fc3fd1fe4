import { resolve } from 'node:path';
import type { PointingOptions } from '@/api/holography/options';
import type { PointingResult } from '@/api/holography/types';
import { ProblemError } from '@/api/problem';
import { antennaAttributes, BYTES_PER_POINTING_ROW, FORMAT_VERSION } from '@/datasets/holography/layout';
import type { TrackPlace } from '@/datasets/holography/pointing-table';
import { type StoreOutput, writeStore } from '@/datasets/output';
import { provenance } from '@/datasets/provenance';
import type { Motion, Motions } from '@/workers/holography/pointing';
import type { Context } from '../handler';
import { cutRange, runBatch, withSharedMemory } from './batches';
import type { Observed } from './observe';

const BATCH_ROWS = 2 ** 15;
/** Longer tables are read several times, for some of the antennas each time. */
export const MOST_GATHERED_BYTES = 512 * 2 ** 20;

/** What the antennas did. */
export interface Followed {
  readonly motions: Motions;
  /** Of pointing, by antenna id. */
  readonly rows: readonly number[];
  /** Those that a pointing file was made with. */
  readonly references?: string[] | undefined;
}

function checkCovered({ motions }: Followed, source: string): void {
  if ([...motions.values()].some((list) => list.some(({ seen }) => seen !== null))) return;
  throw new ProblemError(
    'invalid',
    `${source} has no pointing at the times of the holography scans. Use the pointing that was recorded with them.`,
  );
}

async function countRows({ ms, header }: Observed, context: Context): Promise<number[]> {
  let rows = header.antennas.map(() => 0);
  for (const range of cutRange([0, header.pointingRows], 8 * BATCH_ROWS)) {
    const { counts, frame } = await runBatch(context, 'holography.countPointing', {
      ms,
      range,
      antennas: rows.length,
    });
    rows = rows.map((count, id) => count + counts[id]!);
    if (frame) {
      context.warn(
        `The pointing is labelled ${frame}, and is taken as azimuth and elevation. If the label is right, l and m follow the sky and not the dish.`,
      );
    }
  }
  return rows;
}

const bytesOf = (places: readonly TrackPlace[]) =>
  places.reduce((sum, { rows }) => sum + rows * BYTES_PER_POINTING_ROW, 0);

function intoPasses(rows: readonly number[]): TrackPlace[][] {
  const passes: TrackPlace[][] = [];
  for (const [id, count] of rows.entries()) {
    if (count === 0) continue;
    if (passes.length === 0 || bytesOf(passes.at(-1)!) + count * BYTES_PER_POINTING_ROW > MOST_GATHERED_BYTES)
      passes.push([]);
    passes.at(-1)!.push({ id, rows: count, byteOffset: bytesOf(passes.at(-1)!) });
  }
  return passes;
}

/** Reads the POINTING table, and writes each antenna's track if there is a store. */
export async function followTable(
  observed: Observed,
  { store, exclude = [] }: { store?: string; exclude?: string[] | undefined },
  context: Context,
): Promise<Followed> {
  const { ms, header, observation } = observed;
  const excludedIds = await runBatch(context, 'holography.antennaIds', {
    header,
    names: exclude,
    flag: '--exclude',
  });
  const counted = await countRows(observed, context);
  const idle = header.antennas.filter((_, id) => counted[id] === 0 && !excludedIds.includes(id));
  if (idle.length > 0) context.warn(`There is no pointing for ${idle.map(({ name }) => name).join(', ')}.`);
  const rows = counted.map((count, id) => (excludedIds.includes(id) ? 0 : count));
  const passes = intoPasses(rows);
  const scanTimes = observation.scans.map(({ times }) => times);
  const motions = new Map<number, Motion[]>();
  for (const [pass, places] of passes.entries()) {
    await withSharedMemory(bytesOf(places), async (memory) => {
      let filled: readonly number[] = places.map(() => 0);
      for (const range of cutRange([0, header.pointingRows], BATCH_ROWS)) {
        const [done, total] = [pass * header.pointingRows + range[0], passes.length * header.pointingRows];
        context.progress({ stage: 'Reading the pointing', done, total, unit: 'rows' });
        filled = await runBatch(context, 'holography.gather', { ms, range, memory, places, filled });
      }
      for (const place of places) {
        const antenna = header.antennas[place.id]!.name;
        motions.set(
          place.id,
          await runBatch(context, 'holography.finishTrack', { memory, place, store, antenna, scanTimes }),
        );
      }
    });
  }
  checkCovered({ motions, rows }, header.path);
  return { motions, rows };
}

/** The runs stored in the file are not used: astrohack's can be wrong. */
export async function followStore(
  { header, observation }: Observed,
  store: string,
  context: Context,
): Promise<Followed> {
  const { openPointStore } = await import('@/datasets/holography/read-point');
  const { tracks, options } = await openPointStore(store);
  const rows = header.antennas.map(({ name }) => tracks.find((track) => track.name === name)?.samples ?? 0);
  const scanTimes = observation.scans.map(({ times }) => times);
  const motions = new Map<number, Motion[]>();
  for (const [id, { name: antenna }] of header.antennas.entries()) {
    context.progress({ stage: 'Reading the pointing', done: id, total: rows.length, unit: 'antennas' });
    if (rows[id]! > 0)
      motions.set(id, await runBatch(context, 'holography.storedMotion', { store, antenna, scanTimes }));
  }
  checkCovered({ motions, rows }, store);
  return {
    motions,
    rows,
    references: Array.isArray(options.references) ? options.references.map(String) : undefined,
  };
}

export function writePointStore(
  observed: Observed,
  {
    out,
    overwrite,
    parallel,
    options,
  }: { out: string; overwrite: boolean; parallel: boolean; options: PointingOptions },
  context: Context,
): Promise<Followed & PointingResult> {
  const { header, observation } = observed;
  const output: StoreOutput = {
    kind: 'point',
    out,
    overwrite,
    inputs: [header.path],
    options,
    signal: context.signal,
  };
  return writeStore(output, async (store) => {
    const { motions, rows } = await followTable(observed, { store, exclude: options.exclude }, context);
    const attributes = {
      mapping_state_ids: header.mappingStateIds,
      ...provenance(output, FORMAT_VERSION),
      ...antennaAttributes(header.antennas.filter((_, id) => motions.has(id))),
    };
    const input = {
      ms_name: header.path,
      point_name: resolve(out),
      ...options,
      exclude: options.exclude ?? null,
      parallel,
      overwrite,
    };
    const sealed = await runBatch(context, 'holography.sealPoint', {
      store,
      observation,
      motions,
      options,
      attributes,
      input,
    });
    const samples = rows.filter((count) => count > 0);
    return {
      path: out,
      motions,
      rows,
      antennas: sealed.map((antenna, at) => ({ ...antenna, samples: samples[at]! })),
    };
  });
}
