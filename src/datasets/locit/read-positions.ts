import { join } from 'node:path';
import { z } from 'zod';
import type { Vector } from '@/api/events/types';
import { fitOptions } from '@/api/locit/options';
import { type Antenna, type Fit, LIGHT_M_PER_S, type Solution, type Track } from '@/api/locit/types';
import { optionShape } from '@/api/options';
import type { ZarrGroup } from '@/formats/zarr';
import { scale } from '@/science/geometry/vectors';
import { checkFormatVersion } from '../provenance';
import { FORMAT_VERSION, TRACK_ARRAYS } from './layout';
import { antennaSchema } from './antenna-schema';
import { anyNumber, parsed, readDimension, Tree } from '../astrohack/tree';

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
  const entries = Object.entries(TRACK_ARRAYS).filter(([key]) => hasWeights || key !== 'weight');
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
