import { join } from 'node:path';
import type { Dictionary } from '@/api/holography/dictionary';
import type { Beam } from '@/api/holography/observation';
import type { BeamEntry } from '@/api/holography/types';
import type { JsonObject } from '@/formats/zarr/json';
import {
  consolidate,
  type DraftArray,
  writeGroup,
  writeJson,
  writeRawArrays,
  writeRecord,
} from '../astrohack/draft';
import { type BeamAttributes, beamAttributes, type BeamDescription } from './beam-attributes';
import { beamFolder, DICTIONARY_FILE, HOLOG_INPUT_FILE } from './layout';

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

function described(arrays: Readonly<Record<string, DraftArray>>): JsonObject {
  const entries = Object.entries(arrays).map(([name, { dimensions, dtype = 'float64' }]) => {
    const [dims, shape] = [Object.keys(dimensions), Object.values(dimensions)];
    return [name, { dims, attrs: {}, dtype: dtype === '<c16' ? 'complex128' : dtype, shape }] as const;
  });
  return Object.fromEntries(entries);
}

/** As NumPy's `<U2`: two code points each, padded with zeros. */
const labelCodes = (labels: readonly string[]) =>
  Int32Array.from(labels.flatMap((label) => [label.codePointAt(0) ?? 0, label.codePointAt(1) ?? 0]));

export function writeBeam(
  store: string,
  beam: Beam,
  idealLm: Float64Array,
  description: BeamDescription,
): WrittenBeam {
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
  const coords = {
    time: { dimensions: { time }, values: beam.time },
    chan: { dimensions: { chan }, values: beam.frequenciesHz },
    pol: { dimensions: { pol }, values: labelCodes(beam.pols), dtype: '<U2' },
  } as const;
  const variables = {
    VIS: { dimensions: { time, chan, pol }, values: beam.vis, dtype: '<c16' },
    WEIGHT: { dimensions: { time, chan, pol }, values: beam.weight },
    DIRECTIONAL_COSINES: { dimensions: { time, lm: 2 }, values: beam.lm },
    IDEAL_DIRECTIONAL_COSINES: { dimensions: { time, lm: 2 }, values: idealLm },
  } as const;
  const group = join(store, beamFolder(entry));
  consolidate(group, [...writeGroup(group, attrs), ...writeRawArrays(group, { ...coords, ...variables })]);
  const dims = { time, lm: 2, chan, pol };
  return { entry, leaf: { attrs, dims, coords: described(coords), data_vars: described(variables) } };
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
export function sealHologStore({ store, beams, dictionary, attributes, input }: HologSeal): void {
  const index: Record<string, Record<string, Record<string, Leaf>>> = {};
  const levels = new Set<string>();
  for (const { entry, leaf } of beams) {
    const [ddi, map] = [`ddi_${entry.ddi}`, `map_${entry.map}`];
    ((index[`ant_${entry.antenna}`] ??= {})[ddi] ??= {})[map] = leaf;
    levels.add(join(store, ddi)).add(join(store, ddi, map));
  }
  const grids = beams.map(({ leaf }) => leaf.attrs.grid_params);
  writeJson(store, '.holog_json', index);
  writeJson(store, '.holog_attr', {
    cell_size: Math.min(...grids.map((grid) => grid.cell_size)),
    n_pix: Math.max(...grids.map((grid) => grid.n_pix)),
    telescope_name: beams[0]?.leaf.attrs.telescope_name,
  });
  writeJson(store, DICTIONARY_FILE, dictionary);
  writeRecord(store, HOLOG_INPUT_FILE, 'extract_holog', input);
  for (const level of levels) writeGroup(level, {});
  writeGroup(store, attributes);
  consolidate(store);
}
