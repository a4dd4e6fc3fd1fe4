import { ProblemError } from '@/api/problem';
import { createCopy } from '@/datasets/zarr/copy';
import { openAt } from '@/datasets/zarr/open';
import { writeNewStore } from '@/datasets/zarr/new-store';
import { type Handler, readablePlace } from './job';
import { moveValues } from './move';

export const copy: Handler<'zarr.copy'> = async (request, context) => {
  const { path, node } = await readablePlace(request, context);
  const { out, overwrite, workers } = request;
  if (out === undefined)
    throw new ProblemError('usage', 'Name the copy with --out: a folder, or a file that ends in .zip.');
  const top = await openAt({ path, node });
  let arrays = 0;
  await writeNewStore(
    { out, overwrite, inputs: [request.path, path], signal: context.signal },
    async (folder) => {
      const { root, transfers } = await createCopy(top, folder, request, context.warn);
      const sparse = await moveValues(
        transfers.map((transfer) => ({ ...transfer, source: path })),
        folder,
        workers,
        context,
      );
      arrays = transfers.length;
      return { root, isComplete: sparse.size === 0 };
    },
  );
  return { out, arrays };
};
