import { basename, dirname, resolve } from 'node:path';
import { isUrl } from '@/api/urls';
import { ProblemError } from '@/api/problem';
import { findNode, openNode, type OpenOptions, type ZarrArray, type ZarrNode } from '@/formats/zarr';
import { mapLimited } from '@/formats/zarr/concurrency';
import { loadNode } from '@/formats/zarr/group';
import { ancestorsOf, joinPath } from '@/formats/zarr/paths';

/** A node of the store at `path`. */
export interface Place {
  readonly path: string;
  readonly node: string;
}

/** Set on the root of a store that holds every chunk, so that an absent one is known to be lost. */
export const COMPLETE = 'boresight_complete_chunks';

export async function nodeIn(root: ZarrNode, path: string): Promise<ZarrNode> {
  if (/^[./]?$/.test(path)) return root;
  const node = root.kind === 'group' ? await root.get(path) : null;
  if (node) return node;
  throw new ProblemError(
    'not-found',
    `${root.label} has no node "${path}". "boresight zarr tree" lists what it holds.`,
  );
}

export async function openAt({ path, node }: Place, options?: OpenOptions): Promise<ZarrNode> {
  return nodeIn(await openNode(path, { implicitGroups: true, ...options }), node);
}

export function asArray(node: ZarrNode): ZarrArray {
  if (node.kind === 'array') return node;
  throw new ProblemError(
    'usage',
    `${node.label} is a group. Name one of its arrays: "boresight zarr tree" lists them.`,
  );
}

/** Over HTTP a listing comes from consolidated metadata, whose shapes may be stale. */
export async function asItIsNow<Node extends ZarrNode>(node: Node): Promise<Node> {
  if ('list' in node.store || node.kind === 'group') return node;
  const current = await loadNode(node.hierarchy, node.path, node.format);
  if (current?.kind === node.kind) return current as Node;
  throw new ProblemError(
    'not-found',
    `${node.label} is in the consolidated metadata, but not in the store. Have it consolidated again.`,
  );
}

/** The same node, from the top of its store: the groups above it hold its coordinates and consolidated metadata. */
export async function fromTop({ path, node }: Place): Promise<Place> {
  const folder = resolve(path);
  const parent =
    isUrl(path) || dirname(folder) === folder ? null : await findNode(dirname(folder)).catch(() => null);
  if (parent?.kind !== 'group' || !(await parent.get(basename(folder)).catch(() => null)))
    return { path, node };
  return fromTop({ path: dirname(folder), node: joinPath(basename(folder), node) });
}

/** The node and all below it, each group before its children. */
export async function nodesFrom(top: ZarrNode): Promise<ZarrNode[]> {
  const nodes = [top];
  if (top.kind === 'group') for await (const node of top.walk()) nodes.push(node);
  return mapLimited(nodes, asItIsNow);
}

export async function arraysFrom(top: ZarrNode): Promise<ZarrArray[]> {
  return (await nodesFrom(top)).filter((node) => node.kind === 'array');
}

/** The node and the groups above it that say that they hold every chunk. */
export async function claimsOfCompleteness(node: ZarrNode): Promise<ZarrNode[]> {
  const above = await Promise.all(
    ancestorsOf(node.path).map((path) => loadNode(node.hierarchy, path, node.format)),
  );
  return [node, ...above].filter((holder): holder is ZarrNode => holder?.attributes[COMPLETE] === true);
}
