import { open } from 'node:fs/promises';
import { writeSingleFile } from '@/datasets/output';
import { asArray, openAt } from '@/datasets/zarr/open';
import { planRead, readBlocks } from '@/datasets/zarr/read';
import { csvHeader } from '@/datasets/zarr/values';
import { type Handler, mapped, newRevision, readablePlace } from './job';

const BLOCK_VALUES = 2 ** 19;

export const read: Handler<'zarr.read'> = async (
  request,
  { pool, signal, warn, emit, progress, checkPath },
) => {
  const { path, node } = await readablePlace(request, { checkPath });
  const { out, overwrite, workers, first = Infinity } = request;
  const array = asArray(await openAt({ path, node }));
  await array.grid.open();
  const plan = await planRead(array, request, warn);
  const { head } = plan;
  const total = head.shape.reduce((all, size) => all * size, 1);
  const place = { path, node, revision: newRevision() };
  let [done, absent] = [0, 0];
  const stream = async (as: 'json' | 'csv', use: (text: string) => unknown) => {
    const blocks = mapped(readBlocks(plan, Math.min(first, BLOCK_VALUES), as), (block) => ({
      ...place,
      ...block,
    }));
    for await (const part of pool.map('zarr.read', blocks, {
      signal,
      workers: first < Infinity ? 1 : workers,
    })) {
      await use(part.text);
      [done, absent] = [done + part.count, absent + part.absent];
      if (as === 'csv') progress({ done, total, unit: 'values' });
      if (done >= first) break;
    }
  };
  if (out === undefined) await stream('json', (values) => emit({ head, values }));
  else {
    await writeSingleFile({ out, overwrite, inputs: [path], signal }, async (partial) => {
      const file = await open(partial, 'w');
      try {
        await file.writeFile(csvHeader(array, plan.columns));
        await stream('csv', (text) => file.writeFile(text));
      } finally {
        await file.close();
      }
    });
  }
  if (absent > 0)
    warn(`${array.label}: ${absent} of these values are the fill value, because their chunks are absent.`);
  return { ...head, absent };
};
