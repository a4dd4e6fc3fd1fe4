import pLimit from 'p-limit';
import type { Access } from '@/api/paths';
import type { VerdictChange } from '@/api/scan/verdicts';
import { verdictsFileOf } from '@/datasets/verdicts/file';
import type { Context } from '../handler';

/** Verdicts are saved in the order of the keys that gave them, and read after those. */
const inTurn = pLimit(1);

async function checkFile(events: string, access: Access, { checkPath }: Context): Promise<void> {
  const path = await verdictsFileOf(events);
  if (path !== null) await checkPath({ path, access });
}

export function readVerdicts(path: string, context: Context) {
  return inTurn(async () => {
    await checkFile(path, 'read', context);
    return context.pool.run('scan.verdicts', path);
  });
}

export function saveVerdict(path: string, change: VerdictChange, context: Context) {
  return inTurn(async () => {
    await checkFile(path, 'write', context);
    return context.pool.run('scan.judge', { path, change });
  });
}
