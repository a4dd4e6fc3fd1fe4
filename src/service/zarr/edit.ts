import { attributesPatch, planResize, removeNode } from '@/datasets/zarr/edit';
import { changeShapes, editStore, withdrawCompleteness } from '@/datasets/zarr/in-place';
import { fromTop, nodeIn, openAt, type Place } from '@/datasets/zarr/open';
import { ProblemError } from '@/api/problem';
import type { Context } from '../handler';
import type { Handler } from './job';

type Root = Parameters<typeof nodeIn>[0];

async function edit<T>(
  place: Place,
  context: Context,
  work: (root: Root, node: string) => Promise<T>,
): Promise<T> {
  if (place.node.split('/').includes('..'))
    throw new ProblemError(
      'usage',
      `"${place.node}" climbs with "..". Name the node from the top of ${place.path}.`,
    );
  const { path, node } = await fromTop(place);
  await context.checkPath({ path, access: 'write' });
  return editStore(path, context, (root) => work(root, node));
}

function confirm(yes: boolean, loss: string): void {
  if (!yes)
    throw new ProblemError('usage', `This would destroy ${loss}, for good. Add --yes if you mean it.`);
}

export const resize: Handler<'zarr.resize'> = (request, context) =>
  edit(request, context, async (root, node) => {
    if (request.shape === undefined)
      throw new ProblemError(
        'usage',
        'Give the new shape with --shape, such as "10,192,1024" or "event=10".',
      );
    const plan = await planResize(await nodeIn(root, node), request.shape);
    const cut = plan.find(
      ({ array, shape }) => array.size > 0 && shape.some((size, axis) => size < array.shape[axis]!),
    );
    if (cut) confirm(request.yes, `values of ${cut.array.label}`);
    for (const { array, shape } of plan) {
      if (shape.some((size, axis) => size > array.shape[axis]!)) await withdrawCompleteness(array);
    }
    const changed = plan.map(({ array, shape }) => ({ path: array.path, before: array.shape, shape }));
    await changeShapes(root, changed);
    return { changed };
  });

export const attrs: Handler<'zarr.attrs'> = async (request, context) => {
  const { set = [], delete: unwanted = [] } = request;
  if (set.length + unwanted.length === 0) return (await openAt(request)).attributes;
  return edit(request, context, async (root, path) => {
    const node = await nodeIn(root, path);
    const patch = attributesPatch(node, set, unwanted);
    if (unwanted.length > 0) confirm(request.yes, `attributes of ${node.label}`);
    await node.setAttributes(patch);
    return node.attributes;
  });
};

export const remove: Handler<'zarr.remove'> = (request, context) =>
  edit(request, context, async (root, node) => ({
    removed: await removeNode(root, node, request, (loss) => confirm(request.yes, loss)),
  }));

export const consolidate: Handler<'zarr.consolidate'> = (request, context) =>
  edit(request, context, async (root, path) => {
    const node = await nodeIn(root, path);
    if (node.kind === 'array')
      throw new ProblemError('usage', `${node.label} is one array. Only a group has consolidated metadata.`);
    await node.consolidate();
    const { groups, arrays } = await node.paths();
    return { groups: groups.length + 1, arrays: arrays.length };
  });
