import type { GivenMap } from '@/api/holography/dictionary';
import type { Observation, RowRange } from '@/api/holography/observation';
import type { DictionaryOptions, PointingOptions } from '@/api/holography/options';
import type { PointingResult } from '@/api/holography/types';
import { type Runs, scansOfRuns } from '@/datasets/holography/layout';
import { type Opened, pointingTable } from '@/datasets/holography/measurement-set';
import {
  countPointingRows,
  foreignFrame,
  gatherPointing,
  trackIn,
  type TrackPlace,
} from '@/datasets/holography/pointing-table';
import { sealPointStore, writeTrack } from '@/datasets/holography/write-point';
import { antennaIdsOf } from '@/science/holography/antennas';
import { makeDictionary } from '@/science/holography/dictionary';
import { type Motion, motionInScans } from '@/science/holography/motion';
import {
  assignRoles,
  holographyScans,
  type Motions,
  type RoleRules,
  runsOf,
} from '@/science/holography/roles';
import { directionCosines } from '@/science/holography/track';

export type { Motion, Motions };

export function countPointing({ ms, range, antennas }: { ms: Opened; range: RowRange; antennas: number }) {
  const table = pointingTable(ms);
  return { counts: countPointingRows(table, range, antennas), frame: foreignFrame(table) };
}

export function gather(
  input: { ms: Opened; range: RowRange } & Parameters<typeof gatherPointing>[2],
): readonly number[] {
  return gatherPointing(pointingTable(input.ms), input.range, input);
}

interface TrackRequest {
  readonly antenna: string;
  readonly scanTimes: readonly Float64Array[];
}

/** What a gathered antenna did in each scan. Its track is written if there is a store. */
export function finishTrack(
  input: TrackRequest & { memory: SharedArrayBuffer; place: TrackPlace; store: string | undefined },
): Motion[] {
  const raw = trackIn(input.memory, input.place);
  const track = { ...raw, lm: directionCosines(raw.direction, raw.target) };
  if (input.store !== undefined) writeTrack(input.store, input.antenna, track);
  return motionInScans(track, input.scanTimes);
}

export async function storedMotion({
  store,
  antenna,
  scanTimes,
}: TrackRequest & { store: string }): Promise<Motion[]> {
  const { readTrack } = await import('@/datasets/holography/read-point');
  return motionInScans(await readTrack(store, antenna), scanTimes);
}

function rulesOf(observation: Observation, { references, compat }: PointingOptions): RoleRules {
  return {
    isCompat: compat !== undefined,
    referenceIds: references && antennaIdsOf(observation, references, '--references'),
  };
}

interface Followed {
  readonly observation: Observation;
  readonly motions: Motions;
}

export function sealPoint(
  input: Followed & {
    store: string;
    options: PointingOptions;
    attributes: Record<string, unknown>;
    input: Record<string, unknown>;
  },
): Omit<PointingResult['antennas'][number], 'samples'>[] {
  const { observation } = input;
  const { scans, setups, antennas } = observation;
  const rules = rulesOf(observation, input.options);
  const runs = new Map<string, Runs>();
  for (const [id, roles] of assignRoles(observation, input.motions, rules)) {
    const inDdi = (ddi: number) =>
      [...runsOf(roles, holographyScans(scans, ddi, rules.isCompat))].map(
        ([map, places]) => [`map_${map}`, places.map((at) => scans[at]!.scan)] as const,
      );
    runs.set(
      antennas[id]!.name,
      Object.fromEntries(setups.map(({ ddi }) => [`ddi_${ddi}`, Object.fromEntries(inDdi(ddi))])),
    );
  }
  sealPointStore(input.store, runs, input.attributes, input.input);
  return [...runs].map(([name, own]) => ({ name, mappingScans: scansOfRuns(own) }));
}

export function dictionary({
  observation,
  motions,
  options,
  given,
}: Followed & { options: DictionaryOptions; given: readonly GivenMap[] | undefined }) {
  const rules = rulesOf(observation, options);
  return makeDictionary({
    observation,
    motions,
    roles: assignRoles(observation, motions, rules),
    rules,
    options,
    given,
  });
}
