import pLimit from 'p-limit';
import type { VerdictChange } from '@/api/scan/verdicts';
import type { Context } from '../handler';

/** Verdicts are saved in the order of the keys that gave them, and read after those. */
const inTurn = pLimit(1);

export function readVerdicts(path: string, { pool }: Context) {
  return inTurn(() => pool.run('scan.verdicts', path));
}

export function saveVerdict(path: string, change: VerdictChange, { pool }: Context) {
  return inTurn(() => pool.run('scan.judge', { path, change }));
}
