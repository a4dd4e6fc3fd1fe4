import { join } from 'node:path';
import type { Dictionary } from '@/api/holography/dictionary';
import type { Beam } from '@/api/holography/observation';
import type { BeamEntry } from '@/api/holography/types';
import { createGroup, type JsonObject } from '@/formats/zarr';
import { draftStore } from '../astrohack/draft-store';
import { type BeamAttributes, beamAttributes, type BeamDescription } from './beam-attributes';
import { beamFolder } from './read-holog';
import {
  ASTROHACK_VERSION,
  DICTIONARY_FILE,
  HOLOG_INPUT_FILE,
  writeDoubles,
  writeJsonFile,
} from './store-files';

/** A group as astrohack's index describes it. */
interface Leaf {
  readonly attrs: BeamAttributes;
  readonly dims: JsonObject;
  readonly coords: JsonObject;
  readonly data_vars: JsonObject;
}

export interface WrittenBeam {
  readonly entry: BeamEntry;
  readonly leaf: Leaf;
}

export async function writeBeam(
  store: string,
  beam: Beam,
  idealLm: Float64Array,
  description: BeamDescription,
): Promise<WrittenBeam> {
  const [time, chan, pol] = [beam.time.length, beam.frequenciesHz.length, beam.pols.length];
  const { setup, map, antenna, references } = description;
  const entry = {
    ddi: setup.ddi,
    map,
    antenna: antenna.name,
    samples: time,
    channels: chan,
    pols: beam.pols,
    references: references.map(({ name }) => name),
  };
  const attrs = beamAttributes(description, beam.time);
  const group = await createGroup(draftStore(join(store, beamFolder(entry))), {
    format: 2,
    attributes: attrs,
  });
  const described = (dimensions: Record<string, number>, dtype: string) => ({
    dims: Object.keys(dimensions),
    attrs: {},
    dtype,
    shape: Object.values(dimensions),
  });
  const write = async (
    name: string,
    dimensions: Record<string, number>,
    values: Float64Array,
    dtype: 'float64' | 'complex128' = 'float64',
  ) => {
    await writeDoubles(group, name, dimensions, values, dtype);
    return { [name]: described(dimensions, dtype) };
  };
  await (
    await group.createArray('pol', { shape: [pol], dtype: '<U2', dimensionNames: ['pol'] })
  ).write(null, beam.pols);
  const coords = {
    ...(await write('time', { time }, beam.time)),
    ...(await write('chan', { chan }, beam.frequenciesHz)),
    pol: described({ pol }, '<U2'),
  };
  const variables = {
    ...(await write('VIS', { time, chan, pol }, beam.vis, 'complex128')),
    ...(await write('WEIGHT', { time, chan, pol }, beam.weight)),
    ...(await write('DIRECTIONAL_COSINES', { time, lm: 2 }, beam.lm)),
    ...(await write('IDEAL_DIRECTIONAL_COSINES', { time, lm: 2 }, idealLm)),
  };
  await group.consolidate();
  return { entry, leaf: { attrs, dims: { time, lm: 2, chan, pol }, coords, data_vars: variables } };
}

export interface HologSeal {
  readonly store: string;
  readonly beams: readonly WrittenBeam[];
  readonly dictionary: Dictionary;
  readonly attributes: JsonObject;
  /** The options, by astrohack's names. */
  readonly input: JsonObject;
}

/** Completes a store whose beams are written, with the files that either version of astrohack looks for. */
export async function sealHologStore({
  store,
  beams,
  dictionary,
  attributes,
  input,
}: HologSeal): Promise<void> {
  const index: Record<string, Record<string, Record<string, Leaf>>> = {};
  const levels = new Set<string>();
  for (const { entry, leaf } of beams) {
    const [ddi, map] = [`ddi_${entry.ddi}`, `map_${entry.map}`];
    ((index[`ant_${entry.antenna}`] ??= {})[ddi] ??= {})[map] = leaf;
    levels.add(join(store, ddi)).add(join(store, ddi, map));
  }
  const grids = beams.map(({ leaf }) => leaf.attrs.grid_params);
  await writeJsonFile(join(store, '.holog_json'), index);
  await writeJsonFile(join(store, '.holog_attr'), {
    cell_size: Math.min(...grids.map((grid) => grid.cell_size)),
    n_pix: Math.max(...grids.map((grid) => grid.n_pix)),
    telescope_name: beams[0]?.leaf.attrs.telescope_name,
  });
  await writeJsonFile(join(store, DICTIONARY_FILE), dictionary);
  await writeJsonFile(join(store, HOLOG_INPUT_FILE), {
    ...input,
    version: ASTROHACK_VERSION,
    origin: 'extract_holog',
  });
  for (const level of levels) await createGroup(draftStore(level), { format: 2 });
  await (await createGroup(draftStore(store), { format: 2, attributes })).consolidate();
}
