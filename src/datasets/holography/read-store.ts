// What the readers of .point.zarr and .holog.zarr share.
import { z } from 'zod';
import { ProblemError } from '@/api/problem';
import { findNode, type ZarrGroup } from '@/formats/zarr';
import { Tree } from '../astrohack/tree';
import { checkFormatVersion } from '../provenance';
import { layOutArray } from './array-layout';
import { FORMAT_VERSION } from './layout';

/** Undefined if the store has no such file. */
export const readStoreJson = (store: string, name: string): Promise<unknown> =>
  new Tree(store).json(name, z.unknown());

/** What follows the prefix in the names of a folder's entries. */
export async function namesAfter(store: string, folder: string, prefix: string): Promise<string[]> {
  const names = await new Tree(store).folders(folder, new RegExp(`^${prefix}.`));
  return names.map((name) => name.slice(prefix.length));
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
