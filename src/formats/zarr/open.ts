import { mkdir, stat } from 'node:fs/promises';
import { ProblemError } from '@/api/problem';
import type { ZarrArray } from './array';
import { createNode, loadNode, type ZarrGroup, type ZarrNode } from './group';
import { fileCatalogue } from './hierarchy';
import type { JsonObject } from './json';
import { arrayDocument, type ArrayOptions, groupDocument } from './metadata/create';
import type { NodeDocument } from './metadata/types';
import { FolderStore } from './stores/folder';
import type { Store } from './stores/store';

/** A folder, a zip, a URL, or a store of the caller's own. */
export type Source = string | Store;

export interface OpenOptions {
  readonly mode?: 'read' | 'update';
}

/** Null if the source exists but is no Zarr node. Broken metadata throw. */
export async function findNode(source: Source, { mode }: OpenOptions = {}): Promise<ZarrNode | null> {
  if (typeof source === 'string' && !(await stat(source)).isDirectory()) return null;
  const store = typeof source === 'string' ? new FolderStore(source) : source;
  return loadNode({ store, catalogue: fileCatalogue(store), writable: mode === 'update' }, '');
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
