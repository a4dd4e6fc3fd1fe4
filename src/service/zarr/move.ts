import { ProblemError } from '@/api/problem';
import { sizeOf } from '@/datasets/zarr/blocks';
import { claimsOfCompleteness } from '@/datasets/zarr/open';
import { blocksOf, type Transfer } from '@/datasets/zarr/transfer';
import type { Context } from '../handler';
import { newRevision } from './job';

/** `source` is the path or URL that `from` was opened at. */
export type SourcedTransfer = Transfer & { readonly source: string };

/** Runs transfers in the pool, and gives those that left chunks absent. */
export async function moveValues(
  transfers: readonly SourcedTransfer[],
  folder: string,
  workers: number | undefined,
  { pool, signal, progress, warn }: Context,
): Promise<Set<Transfer>> {
  const revision = newRevision();
  const total = transfers.reduce((sum, { axes }) => sum + sizeOf(axes), 0);
  const sparse = new Set<Transfer>();
  const underWay: { transfer: Transfer; values: number }[] = [];
  function* inputs() {
    for (const transfer of transfers) {
      for (const block of blocksOf(transfer)) {
        underWay.push({ transfer, values: sizeOf(block.axes) });
        yield { from: transfer.source, to: folder, revision, block };
      }
    }
  }
  let done = 0;
  for await (const { leftAbsent, filled } of pool.map('zarr.move', inputs(), { signal, workers })) {
    const { transfer, values } = underWay.shift()!;
    const { label } = transfer.from;
    if (leftAbsent + filled > 0 && (await claimsOfCompleteness(transfer.from)).length > 0) {
      throw new ProblemError(
        'damaged',
        `${label} has lost chunks. Copy the store again from its source; "boresight zarr verify" lists them.`,
      );
    }
    if (leftAbsent > 0) sparse.add(transfer);
    if (filled > 0)
      warn(
        `${label} has absent chunks that cannot stay absent in the new layout. They now hold its fill value.`,
      );
    progress({ done: (done += values), total, unit: 'values' });
  }
  return sparse;
}
