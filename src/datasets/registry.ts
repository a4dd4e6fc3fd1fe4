import { readdir, stat } from 'node:fs/promises';
import type { DatasetInfo, DatasetKindName } from '@/api/datasets/methods';
import { isUrl } from '@/api/urls';
import { ProblemError } from '@/api/problem';
import { findNode } from '@/formats/zarr';
import type { DatasetKind, Probe } from './kind';
import { KINDS } from './kinds';

async function probeLocation(location: string): Promise<Probe> {
  const isFolder = !isUrl(location) && (await stat(location)).isDirectory();
  const entries = new Set(isFolder ? await readdir(location) : []);
  return { location, entries, node: await findNode(location) };
}

async function findKind(probe: Probe): Promise<DatasetKind | undefined> {
  for (const kind of KINDS) {
    if (await kind.recognises(probe)) return kind;
  }
  return undefined;
}

export async function recogniseDataset(location: string): Promise<DatasetKindName | null> {
  return (await findKind(await probeLocation(location)))?.name ?? null;
}

export async function describeDataset(location: string): Promise<DatasetInfo> {
  const probe = await probeLocation(location);
  const kind = await findKind(probe);
  if (!kind) {
    throw new ProblemError(
      'invalid',
      `${location} is neither a Zarr store nor a CASA table. Name the store's own folder, ` +
        'or turn recordings into a store with "boresight import".',
    );
  }
  return { kind: kind.name, path: location, ...(await kind.describe(probe)) };
}
