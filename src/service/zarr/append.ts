import { createCopy } from '@/datasets/zarr/copy';
import { changeShapes, editStore, withdrawCompleteness } from '@/datasets/zarr/in-place';
import { joinedShape, type Joint, laterTransfers, planJoin } from '@/datasets/zarr/join';
import { writeNewStore } from '@/datasets/zarr/new-store';
import { fromTop, nodeIn, openAt } from '@/datasets/zarr/open';
import { widened } from '@/datasets/zarr/recode';
import type { Transfer } from '@/datasets/zarr/transfer';
import type { Handler } from './job';
import { moveValues } from './move';

type Arguments = Parameters<Handler<'zarr.append'>>;

const changeOf = (joint: Joint) => ({
  path: joint.arrays[0]!.path,
  before: joint.arrays[0]!.shape,
  shape: joinedShape(joint),
});
const openAll = (paths: readonly string[]) => Promise.all(paths.map((path) => openAt({ path, node: '' })));
const later = (joint: Joint, to: Transfer['to'], paths: readonly string[]) =>
  laterTransfers(joint, to).map((transfer, at) => ({ ...transfer, source: paths[at + 1]! }));

async function intoNewStore(out: string, ...[request, context]: Arguments) {
  const { paths, overwrite, workers } = request;
  const tops = await openAll(paths);
  const joints = new Map(
    (await planJoin(tops, request, context.warn)).map((joint) => [joint.arrays[0]!.path, joint]),
  );
  await writeNewStore({ out, overwrite, inputs: paths, signal: context.signal }, async (folder) => {
    const { root, transfers } = await createCopy(
      tops[0]!,
      folder,
      {},
      context.warn,
      async ({ path }, planned) => {
        const joint = joints.get(path);
        return joint ? widened(joint.arrays, { ...planned, shape: joinedShape(joint) }) : planned;
      },
    );
    const all = transfers.flatMap((transfer) => {
      const joint = joints.get(transfer.from.path);
      return [{ ...transfer, source: paths[0]! }, ...(joint ? later(joint, transfer.to, paths) : [])];
    });
    return { root, isComplete: (await moveValues(all, folder, workers, context)).size === 0 };
  });
  return { out, changed: [...joints.values()].map(changeOf) };
}

async function intoFirst(...[request, context]: Arguments) {
  const { paths, workers } = request;
  const { path, node } = await fromTop({ path: paths[0]!, node: '' });
  await context.checkPath({ path, access: 'write' });
  return editStore(path, context, async (root) => {
    const joints = await planJoin(
      [await nodeIn(root, node), ...(await openAll(paths.slice(1)))],
      request,
      context.warn,
    );
    const changed = joints.map(changeOf);
    await changeShapes(root, changed, async () => {
      const transfers = joints.flatMap((joint) => later(joint, joint.arrays[0]!, paths));
      for (const { to } of await moveValues(transfers, path, workers, context))
        await withdrawCompleteness(to);
    });
    return { out: paths[0]!, changed };
  });
}

export const append: Handler<'zarr.append'> = (request, context) =>
  request.out === undefined ? intoFirst(request, context) : intoNewStore(request.out, request, context);
