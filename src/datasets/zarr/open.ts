import { ProblemError } from '@/api/problem';
import { openNode, type OpenOptions, type ZarrArray, type ZarrNode } from '@/formats/zarr';
import { loadNode } from '@/formats/zarr/group';
import { ancestorsOf } from '@/formats/zarr/paths';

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

/** The node and all below it, each group before its children. */
export async function nodesFrom(top: ZarrNode): Promise<ZarrNode[]> {
  const nodes = [top];
  if (top.kind === 'group') for await (const node of top.walk()) nodes.push(node);
  return nodes;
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
