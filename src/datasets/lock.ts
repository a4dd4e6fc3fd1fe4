import { readFile, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { errorCode, ProblemError } from '@/api/problem';

const HEARTBEAT_MS = 5000;
const ABANDONED_AFTER_MS = 60_000;
/** A lock is empty only between its creation and its first write. */
const EMPTY_ABANDONED_AFTER_MS = 1000;

/**
 * Claims an output for this process and returns the release. The lock names its holder, so that a
 * killed job can be run again at once; a holder on another machine is judged by its heartbeat.
 */
export async function lockOutput(out: string): Promise<() => Promise<void>> {
  const path = `${out}.partial.lock`;
  const claim = () => writeFile(path, `${process.pid} ${hostname()}`, { flag: 'wx' });
  const busy = new ProblemError(
    'exists',
    `${out} is being written by another job. Wait for it to end, or choose another output.`,
  );
  try {
    await claim();
  } catch (error) {
    if (errorCode(error) !== 'EEXIST') {
      await rm(path, { force: true }).catch(() => undefined);
      throw error;
    }
    if (await isHeld(path)) throw busy;
    await rm(path, { force: true });
    await claim().catch((again: unknown) => {
      throw errorCode(again) === 'EEXIST' ? busy : again;
    });
  }
  const beat = () => void utimes(path, new Date(), new Date()).catch(() => undefined);
  const heartbeat = setInterval(beat, HEARTBEAT_MS).unref();
  return async () => {
    clearInterval(heartbeat);
    await rm(path, { force: true }).catch(() => undefined);
  };
}

async function isHeld(path: string): Promise<boolean> {
  try {
    const [pid, host] = (await readFile(path, 'utf8')).split(' ');
    const silentMs = Date.now() - (await stat(path)).mtimeMs;
    if (host === undefined) return silentMs < EMPTY_ABANDONED_AFTER_MS;
    if (silentMs > ABANDONED_AFTER_MS) return false;
    return host !== hostname() || isAlive(Number(pid));
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return false;
    throw error;
  }
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}
