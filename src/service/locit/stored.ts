import { basename, resolve } from 'node:path';
import type { Positions } from '@/api/locit/types';
import { attempt } from '@/api/problem';
import { readPositionHeader } from '@/datasets/locit/read-positions';
import { sourceLocations } from '@/datasets/provenance';
import type { Context } from '../handler';
import { inputKind } from './input';

export async function readStored(path: string, { pool, signal, warn }: Context): Promise<Positions> {
  await inputKind(path, ['position']);
  const positions = await pool.run('locit.readPositions', path, { signal });
  if (positions.options.compat) {
    warn(
      "These numbers have astrohack's mistakes in hour angle and elevation. Fit the gains again for the right geometry.",
    );
  }
  return positions;
}

/** The gains of a `.position.zarr`, if they are still there and the caller may reach them. */
export async function findSource(path: string, { checkPath }: Context): Promise<string | null> {
  const { attributes } = await readPositionHeader(path);
  const beside =
    attributes.locit_name === undefined ? [] : [resolve(path, '..', basename(attributes.locit_name))];
  for (const candidate of [...(await sourceLocations(path, attributes)), ...beside]) {
    const { ok } = await attempt(async () => {
      await checkPath({ path: candidate, access: 'read' });
      await inputKind(candidate, ['table', 'locit']);
    });
    if (ok) return candidate;
  }
  return null;
}
