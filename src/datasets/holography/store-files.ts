// What astrohack's two kinds of store share: Zarr version 2 groups, with JSON files beside them.
import { writeFile } from 'node:fs/promises';

import { z } from 'zod';
import type { Antenna } from '@/api/holography/observation';
import type { ArrayAntenna } from '@/api/holography/types';
import { ProblemError } from '@/api/problem';
import { findNode, type JsonObject, slice, stringifyJson, type ZarrGroup } from '@/formats/zarr';
import { ecefToEnu, ecefToPlace } from '@/science/geometry/geodesy';
import { centroid, subtract } from '@/science/geometry/vectors';

import { Tree } from '../astrohack/tree';
import { checkFormatVersion } from '../provenance';

export const FORMAT_VERSION = 1;
/** The level of astrohack's format that is written. Its later steps refuse anything below 0.7.2. */
export const ASTROHACK_VERSION = '0.9.1';
export const POINT_INPUT_FILE = '.point_input';
export const HOLOG_INPUT_FILE = '.holog_input';
export const DICTIONARY_FILE = 'holog_obs_dict.json';
const CHUNK_BYTES = 4 * 2 ** 20;

/** Undefined if the store has no such file. */
export const readStoreJson = (store: string, name: string): Promise<unknown> =>
  new Tree(store).json(name, z.unknown());

export function writeJsonFile(path: string, document: unknown): Promise<void> {
  return writeFile(path, `${stringifyJson(document)}\n`);
}

/** What follows the prefix in the names of a folder's entries. */
export async function namesAfter(store: string, folder: string, prefix: string): Promise<string[]> {
  const names = await new Tree(store).folders(folder, new RegExp(`^${prefix}.`));
  return names.map((name) => name.slice(prefix.length));
}

/** Uncompressed, since the values are noise to the last bit, and a chunk at a time, so that nothing is copied. */
export async function writeDoubles(
  group: ZarrGroup,
  name: string,
  dimensions: Readonly<Record<string, number>>,
  values: Float64Array,
  dtype: 'float64' | 'complex128' = 'float64',
): Promise<void> {
  const [rows = 0, ...rest] = Object.values(dimensions);
  const perRow = values.length / rows;
  const chunkRows = Math.ceil(rows / Math.ceil(values.byteLength / CHUNK_BYTES));
  const array = await group.createArray(name, {
    shape: [rows, ...rest],
    chunkShape: [chunkRows, ...rest],
    dtype,
    dimensionNames: Object.keys(dimensions),
    fillValue: dtype === 'float64' ? NaN : undefined,
  });
  for (let start = 0; start < rows; start += chunkRows) {
    const end = Math.min(rows, start + chunkRows);
    await array.write([slice(start, end)], values.subarray(start * perRow, end * perRow));
  }
}

/** A whole array of the expected shape; null stands for any length. */
export async function readDoubles(
  group: ZarrGroup,
  name: string,
  shape: readonly (number | null)[],
  isComplex = false,
): Promise<Float64Array> {
  const array = await group.array(name);
  const fits =
    array.shape.length === shape.length &&
    shape.every((length, axis) => (length ?? array.shape[axis]) === array.shape[axis]);
  if (!fits || !array.dtype.startsWith(isComplex ? 'complex' : 'float')) {
    throw new ProblemError(
      'invalid',
      `${array.label} is ${array.dtype} of shape [${array.shape.join(', ')}], where ${isComplex ? 'complex' : 'real'} ` +
        `numbers of shape [${shape.map((length) => length ?? 'any').join(', ')}] are needed. Extract it again.`,
    );
  }
  const { data } = await array.read(null, {
    onAbsent() {
      if (array.fillValue !== null && !Number.isNaN(array.fillValue)) return;
      throw new ProblemError(
        'damaged',
        `${array.label} lacks some of its chunks. Copy the store again, or extract it again.`,
      );
    },
  });
  return data instanceof Float64Array ? data : new Float64Array(data as Float32Array);
}

export function layOutArray(
  antennas: readonly Pick<Antenna, 'name' | 'station' | 'positionM'>[],
): ArrayAntenna[] {
  const centre = centroid(antennas.map(({ positionM }) => positionM));
  return antennas.map(({ name, station, positionM }) => {
    const [eastM, northM] = ecefToEnu(subtract(positionM, centre), ecefToPlace(centre));
    return { name, station, placeM: Number.isFinite(eastM + northM) ? [eastM, northM] : null };
  });
}

export function antennaAttributes(antennas: readonly Antenna[]): JsonObject {
  const listed = antennas.map(({ name, station, positionM, diameterM }) => ({
    name,
    station,
    position_m: positionM,
    diameter_m: diameterM,
  }));
  return { boresight_antennas: listed };
}

const antennasSchema = z.array(
  z.object({
    name: z.string(),
    station: z.string(),
    position_m: z.tuple([z.number(), z.number(), z.number()]),
  }),
);

/** Who wrote a store, with which options, and where its antennas stand if it says. */
export async function readOrigin(path: string, inputFile: string, namesInUse: readonly string[]) {
  const attributes = (await findNode(path))?.attributes ?? {};
  checkFormatVersion(path, attributes, FORMAT_VERSION);

  const input = z.record(z.string(), z.unknown()).safeParse(await readStoreJson(path, inputFile)).data ?? {};
  const options = Object.fromEntries(
    Object.entries(input).filter(([name]) => !/^(version|origin|boresight_.*)$/.test(name)),
  );
  const software = attributes.boresight_software;
  const version = typeof input.version === 'string' ? ` ${input.version}` : '';
  const recorded = antennasSchema.safeParse(attributes.boresight_antennas).data;
  const antennas = recorded
    ? layOutArray(recorded.map((antenna) => ({ ...antenna, positionM: antenna.position_m })))
    : [...new Set(namesInUse)].sort().map((name) => ({ name, station: '', placeM: null }));
  return {
    attributes,
    options,
    antennas,
    writtenBy: typeof software === 'string' ? `Boresight ${software}` : `astrohack${version}`,
  };
}
