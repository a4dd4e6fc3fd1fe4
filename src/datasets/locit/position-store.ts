// .position.zarr: a group for each solution. Lengths are stored as light seconds, in the local frame.
import { join } from 'node:path';
import { z } from 'zod';
import type { Vector } from '@/api/events/types';
import { type FitOptions, fitOptions } from '@/api/locit/options';
import {
  type Antenna,
  type Fit,
  LIGHT_M_PER_S,
  type Positions,
  type Solution,
  type Track,
} from '@/api/locit/types';
import { optionShape } from '@/api/options';
import type { JsonObject, ZarrGroup } from '@/formats/zarr';
import { RAD_PER_DEG, scale } from '@/science/geometry/vectors';
import { checkFormatVersion } from '../provenance';
import { antennaInfo, antennaSchema } from './antenna-info';
import { FORMAT_VERSION } from './folders';
import { anyNumber, parsed, readDimension, Tree, writeJson, writeLeaf } from './layout';

const ARRAYS = {
  timeDays: 'time',
  delayS: 'DELAYS',
  modelS: 'MODEL',
  hourAngleRad: 'HOUR_ANGLE',
  declinationRad: 'DECLINATION',
  elevationRad: 'ELEVATION',
  siderealTimeRad: 'LST',
  weight: 'WEIGHT',
} as const satisfies Record<keyof Track, string>;

export function writePositionHeader(
  folder: string,
  positions: Positions,
  input: JsonObject,
  provenance: JsonObject,
): void {
  const unsolved = positions.solutions.filter(({ fit }) => !fit);
  writeJson(folder, '.position_input', 'locit', input);
  writeJson(folder, '.position_attr', 'locit', {
    ...input,
    telescope_name: positions.telescope,
    reference_antenna: positions.referenceAntenna,
    ...provenance,
    boresight_unsolved: unsolved.map(({ antenna, ddi, reason }) => ({
      antenna_info: antennaInfo(antenna),
      ddi,
      reason,
    })),
  });
}

export async function writeSolution(
  antennaFolder: string,
  { antenna, ddi, fit }: Solution,
  options: FitOptions,
): Promise<void> {
  if (!fit) return;
  const { localM, kM, rateSPerDay, delayS, frequenciesHz, track } = fit;
  const attributes = {
    antenna_info: antennaInfo(antenna),
    position_fit: scale(localM.value, 1 / LIGHT_M_PER_S),
    position_error: scale(localM.error, 1 / LIGHT_M_PER_S),
    fixed_delay_fit: delayS.value,
    fixed_delay_error: delayS.error,
    ...(kM && { koff_fit: kM.value / LIGHT_M_PER_S, koff_error: kM.error / LIGHT_M_PER_S }),
    ...(rateSPerDay && { rate_fit: rateSPerDay.value, rate_error: rateSPerDay.error }),
    chi_squared: fit.rmsS ** 2,
    elevation_limit: options.elevationLimit * RAD_PER_DEG,
    polarization: options.polarization,
    frequency: options.combineDdis === 'simple' ? frequenciesHz : frequenciesHz[0],
    boresight: {
      itrf_m: fit.itrfM.value,
      itrf_error_m: fit.itrfM.error,
      unwrapped: fit.unwrapped,
      warning: fit.warning,
      doubtful: fit.doubtful,
    },
  };
  const arrays = Object.fromEntries(
    Object.entries(ARRAYS).map(([key, name]) => [name, track[key as keyof Track]]),
  );
  const folder = ddi === null ? antennaFolder : join(antennaFolder, `ddi_${ddi}`);
  await writeLeaf(folder, attributes, [{ ...arrays, DELAYS: new Float32Array(track.delayS) }]);
}

const vector = z.tuple([anyNumber, anyNumber, anyNumber]);
const solutionSchema = z.object({
  antenna_info: antennaSchema,
  position_fit: vector,
  position_error: vector,
  fixed_delay_fit: anyNumber,
  fixed_delay_error: anyNumber,
  koff_fit: anyNumber.optional(),
  koff_error: anyNumber.default(NaN),
  rate_fit: anyNumber.optional(),
  rate_error: anyNumber.default(NaN),
  chi_squared: anyNumber,
  frequency: z.union([z.number(), z.array(z.number())]),
  boresight: z
    .object({
      itrf_m: vector,
      itrf_error_m: vector,
      unwrapped: z.number(),
      warning: z.string().nullable(),
      doubtful: z.boolean(),
    })
    .optional(),
});
const attributesSchema = z.looseObject({
  telescope_name: z.string(),
  reference_antenna: z.string(),
  locit_name: z.string().optional(),
  boresight_unsolved: z
    .array(z.object({ antenna_info: antennaSchema, ddi: z.number().nullable(), reason: z.string() }))
    .default([]),
});

/** What astrohack stores of a fit. */
export type BareFit = Omit<Fit, 'itrfM' | 'unwrapped' | 'warning' | 'doubtful'>;
export type StoredSolution =
  Solution | { readonly antenna: Antenna; readonly ddi: number | null; readonly bare: BareFit };

async function readTrack(group: ZarrGroup, hasWeights: boolean): Promise<Track> {
  const entries = Object.entries(ARRAYS).filter(([key]) => hasWeights || key !== 'weight');
  const arrays = await readDimension(
    group,
    entries.map(([, name]) => name),
  );
  return {
    weight: arrays[0]!.map(() => 1),
    ...Object.fromEntries(entries.map(([key], at) => [key, arrays[at]])),
  } as Track;
}

async function readSolution(group: ZarrGroup, ddi: number | null): Promise<StoredSolution> {
  const stored = parsed(solutionSchema, group.attributes, group.label);
  const { antenna_info: antenna, koff_fit: kS, rate_fit: rate, boresight: ours } = stored;
  const metres = (seconds: Vector) => scale(seconds, LIGHT_M_PER_S);
  const bare: BareFit = {
    localM: { value: metres(stored.position_fit), error: metres(stored.position_error) },
    delayS: { value: stored.fixed_delay_fit, error: stored.fixed_delay_error },
    kM: kS === undefined ? null : { value: kS * LIGHT_M_PER_S, error: stored.koff_error * LIGHT_M_PER_S },
    rateSPerDay: rate === undefined ? null : { value: rate, error: stored.rate_error },
    rmsS: Math.sqrt(stored.chi_squared),
    frequenciesHz: [stored.frequency].flat(),
    track: await readTrack(group, ours !== undefined),
  };
  if (!ours) return { antenna, ddi, bare };
  const { itrf_m: value, itrf_error_m: error, ...notes } = ours;
  return { antenna, ddi, fit: { ...bare, ...notes, itrfM: { value, error } }, reason: null };
}

export async function readPositionHeader(path: string) {
  const attributes = await new Tree(path).json('.position_attr', attributesSchema);
  checkFormatVersion(path, attributes, FORMAT_VERSION);
  const given = attributes.boresight_options ?? {
    elevationLimit: attributes.elevation_limit,
    polarization: attributes.polarization,
    fitEngine: attributes.fit_engine,
    fitKterm: attributes.fit_kterm,
    fitDelayRate: attributes.fit_delay_rate,
    combineDdis: attributes.combine_ddis,
    compat: 'astrohack',
  };
  return {
    attributes,
    telescope: attributes.telescope_name,
    referenceAntenna: attributes.reference_antenna,
    options: parsed(z.object(optionShape(fitOptions)), given, join(path, '.position_attr')),
  };
}

export async function readPositionStore(path: string) {
  const { attributes, ...header } = await readPositionHeader(path);
  const tree = new Tree(path);
  const solutions = attributes.boresight_unsolved.map(
    ({ antenna_info: antenna, ddi, reason }): StoredSolution => ({ antenna, ddi, fit: null, reason }),
  );
  for (const folder of await tree.folders('', /^ant_/)) {
    for (const ddi of header.options.combineDdis === 'no' ? await tree.ddis(folder) : [null]) {
      solutions.push(
        await readSolution(await tree.group(ddi === null ? folder : `${folder}/ddi_${ddi}`), ddi),
      );
    }
  }
  return {
    ...header,
    solutions: solutions.sort((a, b) => a.antenna.id - b.antenna.id || (a.ddi ?? 0) - (b.ddi ?? 0)),
  };
}
