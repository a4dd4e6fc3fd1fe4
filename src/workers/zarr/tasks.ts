import type { z } from 'zod';
import type { sliceRequest } from '@/api/zarr/methods';
import { detailsOf, sliceOf } from '@/datasets/zarr/explore';
import { asArray, nodeIn, openAt, type Place } from '@/datasets/zarr/open';
import { locate } from '@/datasets/zarr/selecting';
import { type Block, moveBlock } from '@/datasets/zarr/transfer';
import { childrenOf, staleIn, summarise, treeOf } from '@/datasets/zarr/tree';
import { axesOf, readBlock, type ReadBlock } from '@/datasets/zarr/read';
import { checkCells } from '@/datasets/zarr/verify';
import { cached } from '../cache';

/** What is open is kept under `revision`, which a job or a view changes when it wants the store afresh. */
export interface Revised extends Place {
  readonly revision: number;
}

const rootOf = cached(8, ({ path }: Omit<Revised, 'node'>) => openAt({ path, node: '' }));
const cachedNode = cached(16, async ({ path, node, revision }: Revised) =>
  nodeIn(await rootOf({ path, revision }), node),
);
const cachedAxes = cached(2, async (place: Revised) => axesOf(asArray(await cachedNode(place))));

const nodeOf = ({ path, node, revision }: Revised) => cachedNode({ path, node, revision });
const arrayOf = async (place: Revised) => asArray(await nodeOf(place));
const axesAt = ({ path, node, revision }: Revised) => cachedAxes({ path, node, revision });

export const tasks = {
  'zarr.tree': async (request: Place & Parameters<typeof treeOf>[1]) =>
    treeOf(await openAt(request), request),
  'zarr.node': async (place: Revised) => detailsOf(await nodeOf(place)),
  'zarr.storage': async (place: Revised) => (await arrayOf(place)).storage(),
  'zarr.stale': async (place: Revised) => staleIn(await nodeOf(place)),
  async 'zarr.children'(place: Revised) {
    const node = await nodeOf(place);
    const children = node.kind === 'group' ? await childrenOf(node) : [];
    return children.map((child) => (child.kind === 'broken' ? child : summarise(child)));
  },
  async 'zarr.axes'(place: Revised) {
    const { axes, warnings } = await axesAt(place);
    return {
      warnings,
      axes: axes.map((axis) => ({
        name: axis.name,
        summary: String(axis),
        hasLabels: axis.sets.some(({ kind }) => kind !== 'discrete'),
        sets: axis.sets.map(({ name }) => name),
      })),
    };
  },
  async 'zarr.locate'(
    request: Revised & { axis: number; set: string; text: string },
  ): Promise<[number, number]> {
    const axis = (await axesAt(request)).axes[(await arrayOf(request)).axisOf(request.axis)]!;
    // The view shows the label that was taken, so a near one needs no warning.
    const { indices } = locate(axis.withActive(request.set).active, request.text, () => undefined);
    return [indices[0]!, indices.at(-1)!];
  },
  'zarr.slice': async (request: z.output<typeof sliceRequest>) =>
    sliceOf(await arrayOf(request), (await axesAt(request)).axes, request),
  'zarr.read': async (request: Revised & ReadBlock) =>
    readBlock(await arrayOf(request), request, async () => (await axesAt(request)).axes),
  'zarr.verify': async (request: Revised & { cells: number[][] }) =>
    checkCells(await arrayOf(request), request.cells),
  async 'zarr.move'({
    from,
    to,
    revision,
    block,
  }: {
    from: string;
    to: string;
    revision: number;
    block: Block;
  }) {
    const source = await arrayOf({ path: from, node: block.fromNode, revision });
    const target = await arrayOf({ path: to, node: block.toNode, revision });
    return moveBlock(source, target, block);
  },
};
