import { z } from 'zod';
import type { AntennaGains, Gains, Phases, Source, Window } from '@/api/locit/types';
import { ProblemError } from '@/api/problem';
import type { ZarrGroup } from '@/formats/zarr';
import { checkFormatVersion } from '../provenance';
import { FORMAT_VERSION, phaseArrays } from './layout';
import { antennaSchema } from './antenna-schema';
import { parsed, readDimension, Tree } from '../astrohack/tree';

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
    const converted = phaseArrays(polarisation, true);
    phases.push(await readPhases(group, phaseArrays(polarisation, false), sourceIds));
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
