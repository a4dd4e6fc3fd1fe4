// As in git, the file that will replace another is also its lock: it is made exclusively, filled and renamed.
import { futimes } from 'node:fs';
import { lstat, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode } from '@/api/problem';
import { files } from './files';
import type { Change } from './store';

const HEARTBEAT_MS = 1000;
/** A lock that is watched for this long without a heartbeat was left by a killed writer. */
const ABANDONED_AFTER_MS = 5000;
/** The same judged by its date, with room for the clocks of two machines to differ. */
const LONG_ABANDONED_MS = 600_000;
const RENAME_ATTEMPTS = 20;

const statOrNothing = (path: string) => lstat(path).catch(() => undefined);

async function acquire(lock: string): Promise<number> {
  let [seen, seenAtMs] = ['', 0];
  for (;;) {
    try {
      return await files.open(lock, 'wx');
    } catch (error) {
      if (errorCode(error) !== 'EEXIST') throw error;
    }
    const held = await statOrNothing(lock);
    if (!held) continue;
    const state = `${held.ino} ${held.mtimeMs}`;
    if (state !== seen) [seen, seenAtMs] = [state, performance.now()];
    const isAbandoned =
      performance.now() - seenAtMs > ABANDONED_AFTER_MS || Date.now() - held.mtimeMs > LONG_ABANDONED_MS;
    await (isAbandoned ? rm(lock, { force: true }) : sleep(1 + 9 * Math.random()));
  }
}

/** Windows refuses to replace a file while a reader has it open. */
async function renameOver(from: string, to: string): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      await files.rename(from, to);
      return;
    } catch (error) {
      const isBusy = process.platform === 'win32' && ['EPERM', 'EBUSY'].includes(errorCode(error) ?? '');
      if (!isBusy || attempt === RENAME_ATTEMPTS) throw error;
      await sleep(10 * attempt);
    }
  }
}

/** Fills the lock and closes it. A writer that stalled may find that another has taken its lock. */
async function fill(lock: string, file: number, change: Change): Promise<'filled' | 'delete' | 'lost'> {
  const startedMs = performance.now();
  const heartbeat = setInterval(() => futimes(file, new Date(), new Date(), () => undefined), HEARTBEAT_MS);
  try {
    const bytes = await change();
    if (bytes) await files.write(file, bytes);
    const mayBeLost = performance.now() - startedMs > HEARTBEAT_MS;
    if (mayBeLost && (await statOrNothing(lock))?.ino !== (await files.fstat(file)).ino) return 'lost';
    return bytes ? 'filled' : 'delete';
  } finally {
    clearInterval(heartbeat);
    await files.close(file);
  }
}

/** Readers see the old file or the new one, whole. Writers, in any process, take turns. */
export async function replaceFile(path: string, change: Change): Promise<void> {
  const lock = join(dirname(path), `.${basename(path)}.lock`);
  for (;;) {
    const file = await acquire(lock);
    try {
      const outcome = await fill(lock, file, change);
      if (outcome === 'lost') continue;
      if (outcome === 'filled') {
        await renameOver(lock, path);
        return;
      }
      await rm(path, { force: true });
      await rm(lock);
      return;
    } catch (error) {
      await rm(lock, { force: true }).catch(() => undefined);
      // A failed write names no file of its own.
      throw errorCode(error) === undefined ? error : Object.assign(error as Error, { path });
    }
  }
}
