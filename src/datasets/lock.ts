import { randomUUID } from 'node:crypto';
import { lstat, mkdir, open, readFile, rm, stat, utimes } from 'node:fs/promises';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { threadId } from 'node:worker_threads';
import { errorCode, ProblemError } from '@/api/problem';
import { inTheWay } from './locations';

const HEARTBEAT_MS = 5000;
const ABANDONED_AFTER_MS = 60_000;
/** Writing a new lock, or removing an abandoned one, takes far less than this. */
const STEP_ABANDONED_AFTER_MS = 1000;
const RETRY_MS = 20;
/** `PID HOST THREAD CLAIM`, or what a kill or a power cut left of it. */
const LOCK_TEXT = /^(\d+( .*)?)?\0*$/;

/** The texts of this thread's live locks. Another that names this thread was left when its drive went away. */
const liveHolders = new Set<string>();
const thisThread = () => `${process.pid} ${hostname()} ${threadId} `;

/**
 * Claims an output for this process and returns the release. The lock names its holder, so that a
 * killed job can be run again at once; a holder on another machine is judged by its heartbeat.
 */
export async function lockOutput(out: string): Promise<() => Promise<void>> {
  const path = `${out}.partial.lock`;
  const holder = thisThread() + randomUUID();
  liveHolders.add(holder);
  try {
    await takeLock(out, path, holder);
  } catch (error) {
    liveHolders.delete(holder);
    throw error;
  }
  const beat = () => void utimes(path, new Date(), new Date()).catch(() => undefined);
  const heartbeat = setInterval(beat, HEARTBEAT_MS).unref();
  return async () => {
    clearInterval(heartbeat);
    // A job that was suspended for long may have lost its lock to another.
    if ((await readFile(path, 'utf8').catch(() => '')) === holder) {
      await rm(`${path}.taking`, { recursive: true, force: true }).catch(() => undefined);
      await rm(path, { force: true }).catch(() => undefined);
    }
    liveHolders.delete(holder);
  };
}

async function takeLock(out: string, path: string, holder: string): Promise<void> {
  while (!(await claim(path, holder))) {
    const state = await stateOf(path);
    if (state === 'held') {
      throw new ProblemError(
        'exists',
        `${out} is being written by another job. Wait for it to end, or choose another output.`,
      );
    }
    await (state === 'abandoned' ? removeAbandoned(path) : sleep(RETRY_MS));
  }
}

async function claim(path: string, holder: string): Promise<boolean> {
  const file = await open(path, 'wx').catch((error: unknown) => {
    if (errorCode(error) !== 'EEXIST') throw error;
  });
  if (!file) return false;
  try {
    await file.writeFile(holder).finally(() => file.close());
    return true;
  } catch (error) {
    await rm(path, { force: true }).catch(() => undefined);
    throw error;
  }
}

/** One at a time, and judged again: or the second of two takers would remove the first's new lock. */
async function removeAbandoned(path: string): Promise<void> {
  const turn = `${path}.taking`;
  try {
    await mkdir(turn);
  } catch (error) {
    if (errorCode(error) !== 'EEXIST') throw error;
    const isLeft = (await silenceMs(turn).catch(() => 0)) > STEP_ABANDONED_AFTER_MS;
    return isLeft ? rm(turn, { recursive: true, force: true }) : sleep(RETRY_MS);
  }
  try {
    if ((await stateOf(path)) === 'abandoned') await rm(path, { force: true });
  } finally {
    await rm(turn, { recursive: true, force: true });
  }
}

/** A date in the future comes from a clock that has been set back, and counts as much as an old one. */
async function silenceMs(path: string): Promise<number> {
  return Math.abs(Date.now() - (await stat(path)).mtimeMs);
}

async function stateOf(path: string): Promise<'held' | 'abandoned' | 'changing'> {
  try {
    const text = await readFile(path, 'utf8');
    if (!LOCK_TEXT.test(text)) throw inTheWay(path);
    if (text.startsWith(thisThread())) return liveHolders.has(text) ? 'held' : 'abandoned';
    const [pid, host] = text.split(' ');
    const silentMs = await silenceMs(path);
    if (host === undefined) return silentMs < STEP_ABANDONED_AFTER_MS ? 'changing' : 'abandoned';
    const isHeld = silentMs < ABANDONED_AFTER_MS && (host !== hostname() || isAlive(Number(pid)));
    return isHeld ? 'held' : 'abandoned';
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw error;
    // A broken link has the name but can never be read.
    return (await lstat(path).catch(() => null))?.isSymbolicLink() ? 'abandoned' : 'changing';
  }
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}
