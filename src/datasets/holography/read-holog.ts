import { z } from 'zod';
import { type NumberedMap, toDictionary } from '@/api/holography/dictionary';
import type { Beam } from '@/api/holography/observation';
import type { HologContents } from '@/api/holography/types';
import { ProblemError } from '@/api/problem';
import { readLabels } from '@/formats/cf';
import { Tree } from '../astrohack/tree';
import { recordedDictionary } from './dictionary-file';
import { beamFolder, type BeamKey, HOLOG_INPUT_FILE } from './layout';
import { namesAfter, readDoubles, readOrigin } from './read-store';

const lenient = <T>(schema: z.ZodType<T>) => schema.optional().catch(undefined);

/** What is used of a group's attributes: `summary` in astrohack 0.9.1, the others in 0.5.2. */
const attributesSchema = z.object({
  summary: lenient(
    z.object({
      beam: lenient(z.object({ 'cell size': z.number().positive() })),
      general: lenient(
        z.object({ 'telescope name': z.string(), 'reference antennas': lenient(z.array(z.string())) }),
      ),
    }),
  ),
  telescope_name: lenient(z.string()),
  grid_params: lenient(z.object({ cell_size: z.number().positive() })),
});

export async function beamKeys(store: string): Promise<BeamKey[]> {
  const numbers = async (folder: string, prefix: string) =>
    (await namesAfter(store, folder, prefix)).filter((name) => /^(0|[1-9]\d*)$/.test(name)).map(Number);
  const keys: BeamKey[] = [];
  for (const ddi of await numbers('', 'ddi_')) {
    for (const map of await numbers(`ddi_${ddi}`, 'map_')) {
      for (const antenna of await namesAfter(store, `ddi_${ddi}/map_${map}`, 'ant_'))
        keys.push({ ddi, map, antenna });
    }
  }
  if (keys.length > 0) return keys;
  throw new ProblemError(
    'invalid',
    `${store} holds no beams: it has no ddi_N/map_N/ant_NAME folders. Make them with "boresight extract-holog".`,
  );
}

/** A beam, with the cell that was suggested for gridding it, which is the only trace of the dish's size. */
export async function readBeam(store: string, key: BeamKey): Promise<Beam & { readonly cellRad: number }> {
  const group = await new Tree(store).group(beamFolder(key));
  const { summary, grid_params: grid } = attributesSchema.parse(group.attributes);
  const cellRad = summary?.beam?.['cell size'] ?? grid?.cell_size;
  if (cellRad === undefined) {
    throw new ProblemError(
      'invalid',
      `${group.label} does not record its cell size, which gives the size of the dish. Extract it again.`,
    );
  }
  const time = await readDoubles(group, 'time', [null]);
  const frequenciesHz = await readDoubles(group, 'chan', [null]);
  const pols = await readLabels(await group.array('pol'));
  const shape = [time.length, frequenciesHz.length, pols.length];
  return {
    time,
    frequenciesHz,
    pols,
    cellRad,
    lm: await readDoubles(group, 'DIRECTIONAL_COSINES', [time.length, 2]),
    vis: await readDoubles(group, 'VIS', shape, true),
    weight: await readDoubles(group, 'WEIGHT', shape),
  };
}

async function describeBeam(store: string, key: BeamKey) {
  const group = await new Tree(store).group(beamFolder(key));
  const { summary, telescope_name: olderName } = attributesSchema.parse(group.attributes);
  const [samples = 0, channels = 0] = (await group.array('VIS')).shape;
  const references = summary?.general?.['reference antennas']?.map((text) => text.split(' @ ')[0]!) ?? [];
  return {
    entry: { ...key, samples, channels, pols: await readLabels(await group.array('pol')), references },
    telescope: summary?.general?.['telescope name'] ?? olderName ?? '',
  };
}

export async function openHologStore(store: string): Promise<HologContents> {
  const described = [];
  for (const key of await beamKeys(store)) described.push(await describeBeam(store, key));
  const recorded = await recordedDictionary(store);
  const maps = new Map<string, NumberedMap>();
  const beams = described.map(({ entry }) => {
    const { ddi, map, antenna } = entry;
    const given = recorded?.find((other) => (other.ddi ?? ddi) === ddi && other.map === map);
    const references = entry.references.length > 0 ? entry.references : (given?.ant[antenna] ?? []);
    const ant = { ...maps.get(`${ddi}/${map}`)?.ant, [antenna]: references };
    maps.set(`${ddi}/${map}`, { ddi, map, scans: given?.scans ?? [], ant });
    return { ...entry, references };
  });
  const names = beams.flatMap(({ antenna, references }) => [antenna, ...references]);
  const { attributes, ...origin } = await readOrigin(store, HOLOG_INPUT_FILE, names);
  return {
    ...origin,
    telescope: described[0]!.telescope,
    hasAstrohackFaults: attributes.boresight_software === undefined || origin.options.compat === 'astrohack',
    warnings: z.array(z.string()).safeParse(attributes.boresight_warnings).data ?? [],
    beams,
    dictionary: toDictionary([...maps.values()]),
  };
}
