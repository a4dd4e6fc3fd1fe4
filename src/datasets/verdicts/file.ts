import { readFile, realpath } from 'node:fs/promises';
import { lock } from 'proper-lockfile';
import writeFileAtomic from 'write-file-atomic';
import { isUrl } from '@/api/paths';
import { errorCode, ProblemError, toProblem } from '@/api/problem';
import type { Verdict, VerdictChange, Verdicts } from '@/api/scan/verdicts';
import { decodeText } from '@/formats/table/text';
import { VerdictSheet } from './sheet';

/** A holder that was killed is waited out: the retries last longer than a lock stays fresh. */
const LOCKING = {
  realpath: false,
  stale: 5000,
  retries: { retries: 200, minTimeout: 5, maxTimeout: 50, randomize: true },
};

/** `run7.zarr` has its verdicts in `run7.verdicts.csv`, wherever a link to it lies. */
export async function verdictsFileOf(events: string): Promise<string | null> {
  if (isUrl(events)) return null;
  return `${(await realpath(events)).replace(/(\.zarr)?(\.zip)?$/i, '')}.verdicts.csv`;
}

export async function readVerdicts(events: string): Promise<Verdicts> {
  const file = await verdictsFileOf(events);
  return { file, verdicts: file === null ? [] : (await readSheet(file)).verdicts };
}

/** Reads, changes and replaces the file under a lock, so that neither a crash nor a second window loses any. */
export async function saveVerdict(events: string, change: VerdictChange): Promise<Verdict> {
  const file = await verdictsFileOf(events);
  if (file === null) {
    throw new ProblemError(
      'unsupported',
      `Verdicts are kept beside the data, and ${events} is read-only. Copy it with "boresight zarr copy".`,
    );
  }
  try {
    return await whileLocked(file, async () => {
      const sheet = await readSheet(file);
      const verdict = sheet.change({ ...change, note: change.note && printable(change.note) });
      await writeFileAtomic(file, sheet.toString());
      return verdict;
    });
  } catch (error) {
    if (error instanceof ProblemError) throw error;
    // The user knows the file, not its lock or its temporary twin.
    const { kind, message } = toProblem(Object.assign(error as Error, { path: file }));
    throw new ProblemError(kind, `The verdict was not saved. ${message}`, { cause: error });
  }
}

async function whileLocked<T>(file: string, work: () => Promise<T>): Promise<T> {
  // Losing the lock takes a stall of seconds; the write is whole all the same.
  const options = { ...LOCKING, onCompromised: () => undefined };
  const release = await lock(file, { ...options, retries: 0 })
    // Only another holder is worth waiting for: a read-only folder should be reported at once.
    .catch((error: unknown) => {
      if (errorCode(error) === 'ELOCKED') return lock(file, options);
      throw error;
    })
    .catch((error: unknown) => {
      if (errorCode(error) !== 'ELOCKED') throw error;
      throw new ProblemError(
        'exists',
        `The verdict was not saved: another program holds ${file}. Try again.`,
      );
    });
  try {
    return await work();
  } finally {
    await release().catch(() => undefined);
  }
}

async function readSheet(file: string): Promise<VerdictSheet> {
  try {
    return new VerdictSheet(file, decodeText(await readFile(file), file));
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return new VerdictSheet(file, '');
    throw error;
  }
}

/** A NUL in one note would make the whole file unreadable as text. */
const printable = (note: string) => note.replace(/[^\P{Cc}\n\t]/gu, '');
