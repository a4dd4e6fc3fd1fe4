import { z } from 'zod';
import type { Skymap, StoredSkymaps } from '@/api/pointing/methods';
import { NO_POINTING, type PointingResult } from '@/api/pointing/types';
import { ProblemError } from '@/api/problem';
import { readLabels, readNumbers } from '@/formats/cf';
import { openGroup, type ZarrGroup } from '@/formats/zarr';
import { checkFormatVersion, sourceLocations } from '../provenance';
import { SKYMAP_VERSION } from './format';

const resultSchema = z.looseObject({
  event: z.number(),
  phi: z.number().nullable(),
  theta: z.number().nullable(),
});

async function openSkymaps(location: string): Promise<ZarrGroup> {
  const group = await openGroup(location);
  checkFormatVersion(location, group.attributes, SKYMAP_VERSION);
  return group;
}

function optionsOf({ attributes }: ZarrGroup): Record<string, unknown> {
  return z.record(z.string(), z.unknown()).safeParse(attributes.boresight_options).data ?? {};
}

function incomplete(location: string, name: string): ProblemError {
  return new ProblemError(
    'damaged',
    `${location}: "${name}" is damaged or partly missing. Copy the store again, or repeat "boresight skymap".`,
  );
}

export async function readStoredSkymaps(location: string): Promise<StoredSkymaps> {
  const group = await openSkymaps(location);
  const results = (await readLabels(await group.array('result'))).map((text) => {
    try {
      return { ...NO_POINTING, ...resultSchema.parse(JSON.parse(text)) } as unknown as PointingResult;
    } catch {
      throw incomplete(location, 'result');
    }
  });
  return { results, options: optionsOf(group), sources: await sourceLocations(location, group.attributes) };
}

/** The map of the result at `index`. Null if its event could not be mapped. */
export async function readStoredMap(location: string, index: number): Promise<Skymap | null> {
  const group = await openSkymaps(location);
  const leading = (await group.array('sum')).shape.slice(0, -2);
  const place =
    leading.length === 2 ? [Math.floor(index / leading[1]!), index % leading[1]!] : leading.map(() => index);
  const read = async (name: string, selection: number[] | null) =>
    readNumbers(await group.array(name), selection, {
      onAbsent() {
        throw incomplete(location, name);
      },
    });
  const [thetaDeg, wrappedDeg, sum, pairs] = await Promise.all([
    read('theta', null),
    read('phi', null),
    read('sum', place),
    read('pairs', place),
  ]);
  if (pairs.every((count) => count === 0)) return null;
  return {
    grid: { thetaDeg, phiDeg: wrappedDeg.map((phi) => (phi < wrappedDeg[0]! ? phi + 360 : phi)) },
    values: Float32Array.from(sum, (node, at) => (pairs[at % pairs.length]! > 0 ? node : NaN)),
    combine: optionsOf(group).combine === 'mean' ? 'mean' : 'sum',
    coverage: Uint32Array.from(pairs),
  };
}
