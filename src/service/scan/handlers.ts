import pLimit from 'p-limit';
import type { scanMethods } from '@/api/scan/methods';
import type { Handlers } from '../handler';

/** Verdicts are saved in the order of the keys that gave them, and read after those. */
const inTurn = pLimit(1);

export const handlers: Handlers<typeof scanMethods> = {
  'scan.verdicts': ({ path }, { pool }) => inTurn(() => pool.run('scan.verdicts', path)),
  'scan.judge': ({ path, ...change }, { pool }) => inTurn(() => pool.run('scan.judge', { path, change })),
};
