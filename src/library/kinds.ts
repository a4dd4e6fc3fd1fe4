import { ProblemError } from '@/api/problem';
import { openNode, type OpenOptions, type ZarrNode } from '@/formats/zarr';
import type { Source } from '@/formats/zarr/open';

/** Interprets the nodes of one field of use. */
export interface Kind<Dataset = unknown> {
  readonly name: string;
  /** Must be quick: it may look at the node's name, metadata and store, but should read no chunks. */
  recognises(node: ZarrNode): boolean | Promise<boolean>;
  open(node: ZarrNode): Dataset | Promise<Dataset>;
  /** Fills a new node from a dataset. A kind without it is read-only. */
  write?(dataset: Dataset, node: ZarrNode): Promise<void>;
}

/** A node that no kind claims is its own dataset, and has no kind. */
export interface Opened {
  readonly kind: string | null;
  readonly dataset: unknown;
  readonly node: ZarrNode;
}

const kinds = new Map<string, Kind>();

/** Kinds are asked in the order of registering. Gives a function that takes the kind away again. */
export function registerKind<Dataset>(kind: Kind<Dataset>): () => void {
  if (kinds.has(kind.name))
    throw new ProblemError('exists', `The kind "${kind.name}" is already registered.`);
  kinds.set(kind.name, kind);
  return () => void kinds.delete(kind.name);
}

/** Offers a node to each registered kind. */
export async function asDataset(node: ZarrNode): Promise<Opened> {
  for (const kind of kinds.values()) {
    if (await kind.recognises(node)) return { kind: kind.name, dataset: await kind.open(node), node };
  }
  return { kind: null, dataset: node, node };
}

export async function openDataset(source: Source, options?: OpenOptions): Promise<Opened> {
  return asDataset(await openNode(source, options));
}

export async function writeDataset(kind: string, dataset: unknown, node: ZarrNode): Promise<void> {
  const found = kinds.get(kind);
  if (!found?.write) throw new ProblemError('unsupported', `No registered kind "${kind}" can be written.`);
  await found.write(dataset, node);
}
