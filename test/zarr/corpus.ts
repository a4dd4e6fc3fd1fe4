import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { openNode } from '@/formats/zarr';
import { corpusPath, unpack } from '../support/files';

export const readManifest = () => JSON.parse(readFileSync(corpusPath('zarr/manifest.json'), 'utf8'));

const unpacked = new Map();

function storePath({ archive, store }) {
  if (!unpacked.has(archive)) unpacked.set(archive, dirname(unpack(`zarr/${archive}`)));
  return join(unpacked.get(archive), store);
}

export async function openEntry(entry, path = entry.path) {
  const root = await openNode(storePath(entry), { implicitGroups: true });
  return path ? root.get(path) : root;
}
