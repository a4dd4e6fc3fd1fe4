// .locit.zarr: the gain phases of each antenna and window.
import { join } from 'node:path';
import { z } from 'zod';
import type { GainOptions } from '@/api/locit/options';
import type { AntennaGains, Gains, Phases, SkyPosition, Source, Window } from '@/api/locit/types';
import { ProblemError } from '@/api/problem';
import type { JsonObject, ZarrGroup } from '@/formats/zarr';
import { checkFormatVersion } from '../provenance';
import { antennaInfo, antennaSchema } from './antenna-info';
import { FORMAT_VERSION } from './folders';
import { type Dimension, parsed, readDimension, Tree, writeJson, writeLeaf } from './layout';
import { antennaChooser, ascending, ddiChooser } from './selection';

const pair = z.tuple([z.number(), z.number()]);
const attributesSchema = z.looseObject({
  telescope_name: z.string(),
  reference_antenna: z.string(),
  n_sources: z.number(),
  boresight_epoch_mjd: z.number().optional(),
  boresight_warnings: z.array(z.string()).default([]),
});
const observationSchema = z.object({
  time_range: pair,
  src_dict: z.record(z.string(), z.object({ id: z.number(), name: z.string(), fk5: pair })),
});
const windowSchema = z.object({
  frequency: z.number().positive(),
  bandwidth: z.array(z.number()),
  polarization_scheme: z.array(z.string()),
});

/** Converted scans lie in arrays of their own, so that astrohack's arrays hold just what it would write. */
function namesOf(polarisation: number, converted: boolean) {
  const prefix = converted ? `P${polarisation}_REREFERENCED` : `P${polarisation}`;
  return [
    `${prefix.toLowerCase()}_time`,
    `${prefix}_PHASE_GAINS`,
    `${prefix}_FIELD_ID`,
    `${prefix}_PHASE_ERROR`,
  ] as const;
}

function dimensionsOf(byPolarisation: readonly Phases[], converted: boolean): Dimension[] {
  return byPolarisation.flatMap(({ timeMjd, phaseRad, fieldId, errorRad }, polarisation) => {
    const [time, phase, field, error] = namesOf(polarisation, converted);
    return converted && timeMjd.length === 0
      ? []
      : [{ [time]: timeMjd, [phase]: phaseRad, [field]: fieldId, [error]: errorRad }];
  });
}

export interface LocitContent {
  readonly gains: Gains;
  /** Each source in CIRS. */
  readonly places: ReadonlyMap<number, SkyPosition>;
  /** The arguments, as astrohack names them. */
  readonly input: JsonObject;
  readonly provenance: JsonObject;
}

export function writeLocitHeader(folder: string, { gains, places, input, provenance }: LocitContent): void {
  const { telescope, referenceAntenna, sources, timeRangeMjd, epochMjd } = gains.observation;
  const angles = ({ raRad, decRad }: SkyPosition) => [raRad, decRad];
  const described = sources.map(
    ({ id, name, j2000 }) =>
      [id, { id, name, fk5: angles(j2000), precessed: angles(places.get(id)!) }] as const,
  );
  writeJson(folder, '.locit_input', 'extract_locit', input);
  writeJson(folder, '.observation_info', 'extract_source_and_telescope', {
    src_dict: Object.fromEntries(described),
    time_range: timeRangeMjd,
    telescope_name: telescope,
  });
  writeJson(folder, '.locit_attr', 'extract_locit', {
    ...input,
    telescope_name: telescope,
    n_sources: sources.length,
    reference_antenna: referenceAntenna,
    n_antennas: gains.antennas.length,
    ...provenance,
    boresight_epoch_mjd: epochMjd,
    boresight_warnings: gains.warnings,
  });
}

export async function writeLocitAntenna(
  folder: string,
  { antenna, windows }: AntennaGains,
  polarisations: readonly string[],
): Promise<void> {
  writeJson(folder, '.antenna_info', 'extract_antenna_phase_gains', antennaInfo(antenna));
  for (const { ddi, frequencyHz, bandwidthHz, phases, rereferenced } of windows) {
    const attributes = {
      frequency: frequencyHz,
      bandwidth: [bandwidthHz],
      polarization_scheme: polarisations,
    };
    await writeLeaf(join(folder, `ddi_${ddi}`), attributes, [
      ...dimensionsOf(phases, false),
      ...dimensionsOf(rereferenced, true),
    ]);
  }
}

export async function readLocitAttributes(tree: Tree) {
  const attributes = await tree.json('.locit_attr', attributesSchema);
  checkFormatVersion(tree.path, attributes, FORMAT_VERSION);
  return attributes;
}

/** astrohack files sources under SOURCE_ID, though its gains name them by row. Their order is still that of the rows. */
async function readSources(tree: Tree, attributes: z.output<typeof attributesSchema>) {
  const { src_dict: filed, time_range: timeRangeMjd } = await tree.json(
    '.observation_info',
    observationSchema,
  );
  const inOrder = Array.from(
    (await tree.text('.observation_info')).matchAll(/"(-?\d+)"\s*:\s*\{/g),
    ([, key]) => filed[key!],
  );
  const isOurs = 'boresight_version' in attributes;
  if (!isOurs && inOrder.length !== attributes.n_sources) {
    throw new ProblemError(
      'invalid',
      `${tree.path} has lost sources, because its fields shared source numbers. Fit the gain table itself.`,
    );
  }
  const sources = inOrder.flatMap((source, row): Source[] =>
    source
      ? [
          {
            id: isOurs ? source.id : row,
            name: source.name,
            j2000: { raRad: source.fk5[0], decRad: source.fk5[1] },
          },
        ]
      : [],
  );
  return { sources, timeRangeMjd };
}

async function readPhases(
  group: ZarrGroup,
  names: readonly string[],
  sourceIds: ReadonlySet<number>,
): Promise<Phases> {
  const stored = (await group.get(names[3]!)) ? names : names.slice(0, 3);
  const [times, phases, fields, errors] = (await readDimension(group, stored)) as [
    Float64Array,
    Float64Array,
    Float64Array,
    Float64Array?,
  ];
  const stray = fields.find((id) => !sourceIds.has(id));
  if (stray !== undefined)
    throw new ProblemError(
      'damaged',
      `${group.label} names field ${stray}, which its store lacks. Fit the gain table itself.`,
    );
  const good = (_: number, at: number) => Number.isFinite(times[at]! + phases[at]!);
  return {
    timeMjd: times.filter(good),
    phaseRad: new Float32Array(phases.filter(good)),
    fieldId: new Int32Array(fields.filter(good)),
    errorRad: new Float32Array((errors ?? new Float64Array(times.length)).filter(good)).map(
      (error) => error || 0,
    ),
  };
}

async function readWindow(group: ZarrGroup, ddi: number, sourceIds: ReadonlySet<number>) {
  const {
    frequency,
    bandwidth,
    polarization_scheme: polarisations,
  } = parsed(windowSchema, group.attributes, group.label);
  const [phases, rereferenced] = [[] as Phases[], [] as Phases[]];
  for (const polarisation of [0, 1]) {
    const converted = namesOf(polarisation, true);
    phases.push(await readPhases(group, namesOf(polarisation, false), sourceIds));
    if (await group.get(converted[0]))
      rereferenced[polarisation] = await readPhases(group, converted, sourceIds);
  }
  const window: Window = {
    ddi,
    frequencyHz: frequency,
    bandwidthHz: bandwidth[0] ?? 0,
    phases,
    rereferenced,
  };
  return { window, polarisations };
}

function earliestMjd(antennas: readonly AntennaGains[]): number {
  const times = antennas.flatMap(({ windows }) =>
    windows.flatMap(({ phases }) => phases.map(({ timeMjd }) => timeMjd)),
  );
  return times.reduce((first, list) => list.reduce((a, b) => Math.min(a, b), first), Infinity);
}

export async function readLocitStore(path: string): Promise<Gains> {
  const tree = new Tree(path);
  const attributes = await readLocitAttributes(tree);
  const { sources, timeRangeMjd } = await readSources(tree, attributes);
  const sourceIds = new Set(sources.map(({ id }) => id));
  const antennas: AntennaGains[] = [];
  let polarisations: string[] = [];
  for (const folder of await tree.folders('', /^ant_/)) {
    const antenna = await tree.json(`${folder}/.antenna_info`, antennaSchema);
    const read = async (ddi: number) => readWindow(await tree.group(`${folder}/ddi_${ddi}`), ddi, sourceIds);
    const windows = await Promise.all((await tree.ddis(folder)).map(read));
    polarisations = windows[0]?.polarisations ?? polarisations;
    antennas.push({ antenna, windows: windows.map(({ window }) => window) });
  }
  if (antennas.length === 0)
    throw new ProblemError('invalid', `${path} holds no antennas. Make it again from its gain table.`);
  const { telescope_name: telescope, reference_antenna: referenceAntenna } = attributes;
  const epochMjd = attributes.boresight_epoch_mjd ?? earliestMjd(antennas);
  return {
    observation: { telescope, referenceAntenna, polarisations, timeRangeMjd, epochMjd, sources },
    antennas: antennas.sort((a, b) => a.antenna.id - b.antenna.id),
    warnings: attributes.boresight_warnings,
  };
}

export function selectGains(path: string, gains: Gains, options: GainOptions): Gains {
  const isAntennaWanted = antennaChooser(
    path,
    options,
    gains.antennas.map(({ antenna }) => antenna.name),
  );
  const isDdiWanted = ddiChooser(
    path,
    options,
    ascending(gains.antennas.flatMap(({ windows }) => windows.map(({ ddi }) => ddi))),
  );
  const antennas = gains.antennas
    .filter(({ antenna }) => isAntennaWanted(antenna.name))
    .map(({ antenna, windows }) => ({ antenna, windows: windows.filter(({ ddi }) => isDdiWanted(ddi)) }));
  return { ...gains, antennas };
}
