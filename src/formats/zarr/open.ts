import { mkdir } from 'node:fs/promises';
import { ProblemError } from '@/api/problem';
import type { ZarrArray } from './array';
import { catalogueOf } from './catalogues';
import { createNode, loadNode, type ZarrGroup, type ZarrNode } from './group';
import { fileCatalogue } from './hierarchy';
import type { JsonObject } from './json';
import { arrayDocument, type ArrayOptions, groupDocument } from './metadata/create';
import type { NodeDocument } from './metadata/types';
import { FolderStore } from './stores/folder';
import { openStore, type StoreOptions } from './stores/open-store';
import { cannot, type Store } from './stores/store';

/** A folder, a zip, a URL, or a store of the caller's own. */
export type Source = string | Store;

export interface OpenOptions extends StoreOptions {
  readonly mode?: 'read' | 'update';
  /** Takes a folder without metadata for a group if nodes lie below it. */
  readonly implicitGroups?: boolean;
}

/** Null if the source exists but is no Zarr node. Broken metadata throw. */
export async function findNode(
  source: Source,
  { mode, implicitGroups = false, ...options }: OpenOptions = {},
): Promise<ZarrNode | null> {
  const store = typeof source === 'string' ? await openStore(source, options) : source;
  if (!store) return null;
  const writable = mode === 'update';
  if (writable && !('set' in store)) throw cannot(store, 'changed');
  const node = await loadNode({ store, catalogue: await catalogueOf(store, implicitGroups), writable }, '');
  if (writable && node?.format === '3-draft')
    throw cannot(store, 'changed, since it has the pre-final layout of version 3');
  return node;
}

export async function openNode(source: Source, options?: OpenOptions): Promise<ZarrNode> {
  const node = await findNode(source, options);
  if (node) return node;
  const location = typeof source === 'string' ? source : source.location;
  throw new ProblemError(
    'invalid',
    `${location} is not a Zarr store: it has no zarr.json, .zgroup or .zarray. Name the store's own folder.`,
  );
}

export async function openGroup(source: Source, options?: OpenOptions): Promise<ZarrGroup> {
  const node = await openNode(source, options);
  if (node.kind === 'group') return node;
  throw new ProblemError(
    'invalid',
    `${node.label} is one array, and a group is needed. Name the folder that holds it.`,
  );
}

export async function openArray(source: Source, options?: OpenOptions): Promise<ZarrArray> {
  const node = await openNode(source, options);
  if (node.kind === 'array') return node;
  throw new ProblemError(
    'invalid',
    `${node.label} is a group, and an array is needed. Name one of its arrays.`,
  );
}

async function createRoot(source: Source, describe: () => NodeDocument): Promise<ZarrNode> {
  if (typeof source === 'string') await mkdir(source, { recursive: true });
  const store = typeof source === 'string' ? new FolderStore(source) : source;
  return createNode({ store, catalogue: fileCatalogue(store), writable: true }, '', describe);
}

/** The folder may exist, but not hold a node. */
export function createGroup(
  source: Source,
  { format = 3, attributes = {} }: { format?: 2 | 3; attributes?: JsonObject } = {},
): Promise<ZarrGroup> {
  return createRoot(source, () => groupDocument(attributes, format)) as Promise<ZarrGroup>;
}

/** A store whose root is an array. */
export function createArray(
  source: Source,
  options: ArrayOptions & { readonly format?: 2 | 3 },
): Promise<ZarrArray> {
  return createRoot(source, () => arrayDocument(options, options.format ?? 3)) as Promise<ZarrArray>;
}
