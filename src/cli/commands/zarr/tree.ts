import { drawTree } from '@/api/zarr/draw-tree';
import { treeOptions } from '@/api/zarr/options';
import type { NodeSummary, Tree } from '@/api/zarr/types';
import { byteSize, shapeText } from '@/api/zarr/words';
import { counted, listed } from '@/api/words';
import { defineCommand } from '../../command';
import { printDiagnostic } from '../../output';

function describe(node: NodeSummary): string {
  if (node.kind === 'group') return '';
  if (node.kind === 'broken') return node.problem;
  const { dtype, dimensions, shape, chunks, shards, codecs, storage } = node;
  const facts = [
    `${dtype} (${dimensions.map((name, axis) => `${name}: ${shape[axis]!}`).join(', ')})`,
    shape.length > 0 && `chunks ${shapeText(chunks)}${shards ? ` in shards ${shapeText(shards)}` : ''}`,
    codecs.join(' + '),
    storage && `${storage.chunksPresent} of ${storage.chunks} stored, ${byteSize(storage.storedBytes)}`,
  ];
  return facts.filter(Boolean).join('  ');
}

function formatTree({ nodes, format, groups, arrays }: Tree): string {
  const top = nodes[0]!.path;
  const named = nodes.map(({ path, kind }) => ({
    path: path.slice(top.length).replace(/^\//, ''),
    text: path === top ? `/${top}` : path.slice(path.lastIndexOf('/') + 1) + (kind === 'group' ? '/' : ''),
  }));
  const drawn = drawTree(named);
  const width = Math.min(
    40,
    drawn.reduce((most, { length }) => Math.max(most, length), 0),
  );
  const lines = drawn.map((line, at) => `${line.padEnd(width)}  ${describe(nodes[at]!)}`.trimEnd());
  return [...lines, '', `Zarr ${format}: ${counted(groups, 'group')}, ${counted(arrays, 'array')}`].join(
    '\n',
  );
}

export const command = defineCommand({
  name: 'zarr tree',
  usage: '<store> [node]',
  summary: 'List the groups and arrays of a folder, a zip or a URL.',
  options: treeOptions,
  async run({ args: [path, node], options, call, print }) {
    const tree = await call('zarr.tree', { path: path!, node, ...options });
    if (tree.stale?.length) {
      const where = listed(tree.stale.map((stale) => `/${stale}`));
      printDiagnostic(
        `Warning: the consolidated metadata of ${path!} are stale at ${where}. Run "boresight zarr consolidate".`,
      );
    }
    print(tree, () => formatTree(tree));
  },
});
