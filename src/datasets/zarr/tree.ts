import type { ProblemError } from '@/api/problem';
import type { NodeSummary, Tree } from '@/api/zarr/types';
import { dimensionsOf } from '@/formats/cf';
import type { ZarrArray, ZarrGroup, ZarrNode } from '@/formats/zarr';
import { plainName } from '@/formats/zarr/codecs/registry';
import { checkGroupDepth } from '@/formats/zarr/group';
import { isList, isObject } from '@/formats/zarr/json';
import { type Named, parseCodecs } from '@/formats/zarr/metadata/types';

/** An array's codecs in the order of encoding, those inside shards included. */
export function codecsOf({ metadata }: ZarrArray): Named[] {
  const unfold = ({ name, configuration }: Named): Named[] => {
    const inner =
      isList(configuration.codecs) && configuration.codecs.every(isObject)
        ? parseCodecs(configuration.codecs)
        : [];
    return [...inner.flatMap(unfold), { name: plainName(name), configuration }];
  };
  return metadata.codecs.flatMap(unfold);
}

export function summarise(node: ZarrNode): NodeSummary {
  if (node.kind === 'group') return { kind: 'group', path: node.path };
  const { path, shape, dtype, chunkShape: chunks, shardShape: shards } = node;
  const codecs = codecsOf(node)
    .map(({ name }) => name)
    .filter((name) => name !== 'bytes');
  return { kind: 'array', path, shape, dtype, dimensions: dimensionsOf(node), chunks, shards, codecs };
}

const collator = new Intl.Collator('en', { numeric: true });
const byPath = (a: { path: string }, b: { path: string }) => collator.compare(a.path, b.path);

/** A group's children by name, with a line for each one that cannot be opened. */
export async function childrenOf(
  group: ZarrGroup,
): Promise<(ZarrNode | (NodeSummary & { kind: 'broken' }))[]> {
  checkGroupDepth(group);
  const broken: (NodeSummary & { kind: 'broken' })[] = [];
  const onBroken = (path: string, { message }: ProblemError) =>
    broken.push({ kind: 'broken', path, problem: message });
  return [...(await group.children({ onBroken })), ...broken].sort(byPath);
}

export async function staleIn(node: ZarrNode): Promise<string[] | null> {
  return node.kind === 'group' ? node.staleConsolidation() : null;
}

export async function treeOf(
  top: ZarrNode,
  { depth = Infinity, sizes = false }: { depth?: number | undefined; sizes?: boolean },
): Promise<Tree> {
  const nodes: NodeSummary[] = [];
  const visit = async (node: ZarrNode, levels: number) => {
    nodes.push({
      ...summarise(node),
      ...(sizes && node.kind === 'array' && { storage: await node.storage() }),
    });
    for (const child of node.kind === 'group' && levels > 0 ? await childrenOf(node) : []) {
      if (child.kind === 'broken') nodes.push(child);
      else await visit(child, levels - 1);
    }
  };
  await visit(top, depth);
  const count = (kind: NodeSummary['kind']) => nodes.filter((node) => node.kind === kind).length;
  return {
    format: top.format,
    groups: count('group'),
    arrays: count('array'),
    nodes,
    stale: await staleIn(top),
  };
}
