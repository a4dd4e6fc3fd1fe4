import { z } from 'zod';
import { keyNumber, toDictionary } from '@/api/holography/dictionary';
import type { Track } from '@/api/holography/observation';
import type { PointContents } from '@/api/holography/types';
import { ProblemError } from '@/api/problem';
import { Tree } from '../astrohack/tree';
import { ANGLE_COLUMNS, POINT_INPUT_FILE, type Runs, scansOfRuns } from './layout';
import { namesAfter, readDoubles, readOrigin } from './read-store';

const runsSchema = z.tuple([z.record(z.string(), z.record(z.string(), z.array(z.number())))]);

async function trackNames(store: string): Promise<string[]> {
  const names = await namesAfter(store, '', 'ant_');
  if (names.length > 0) return names;
  throw new ProblemError(
    'invalid',
    `${store} is not a pointing file: it has no ant_ folders. Make one with "boresight extract-pointing".`,
  );
}

export async function readTrack(store: string, antenna: string): Promise<Track> {
  const names = await trackNames(store);
  if (!names.includes(antenna)) {
    throw new ProblemError(
      'not-found',
      `${store} has no antenna "${antenna}". Choose from: ${names.join(', ')}.`,
    );
  }
  const group = await new Tree(store).group(`ant_${antenna}`);
  const time = await readDoubles(group, 'time', [null]);
  const pairs = (name: string) => readDoubles(group, name, [time.length, 2]);
  return {
    time,
    lm: await pairs('DIRECTIONAL_COSINES'),
    direction: await pairs(ANGLE_COLUMNS.direction),
    target: await pairs(ANGLE_COLUMNS.target),
    encoder: await pairs(ANGLE_COLUMNS.encoder),
    offset: await pairs(ANGLE_COLUMNS.offset),
  };
}

function impliedDictionary(tracks: readonly { name: string; runs: Runs }[]) {
  const runs = tracks.flatMap(({ name, runs: own }) =>
    Object.entries(own).flatMap(([ddi, maps]) =>
      Object.values(maps).map((scans) => ({ name, ddi: keyNumber(ddi), scans })),
    ),
  );
  const lists = [...new Set(runs.sort((a, b) => a.scans[0]! - b.scans[0]!).map(({ scans }) => scans.join()))];
  return toDictionary(
    runs.map(({ ddi, scans }) => {
      const during = runs.filter((run) => run.ddi === ddi && run.scans.some((scan) => scans.includes(scan)));
      const references = tracks
        .map(({ name }) => name)
        .filter((name) => !during.some((run) => run.name === name));
      const mapping = during.filter((run) => run.scans.join() === scans.join());
      return {
        ddi,
        map: lists.indexOf(scans.join()),
        scans,
        ant: Object.fromEntries(mapping.map(({ name }) => [name, references])),
      };
    }),
  );
}

export async function openPointStore(store: string): Promise<PointContents> {
  const names = await trackNames(store);
  const { attributes, ...origin } = await readOrigin(store, POINT_INPUT_FILE, names);
  const tracks = [];
  for (const name of names) {
    const group = await new Tree(store).group(`ant_${name}`);
    const runs = runsSchema.safeParse(group.attributes.mapping_scans_obs_dict).data?.[0] ?? {};
    tracks.push({ name, runs, samples: (await group.array('time')).size });
  }
  return {
    ...origin,
    mappingStateIds: z.array(z.number()).safeParse(attributes.mapping_state_ids).data ?? [],
    tracks: tracks.map(({ name, samples, runs }) => ({ name, samples, mappingScans: scansOfRuns(runs) })),
    dictionary: impliedDictionary(tracks),
  };
}
