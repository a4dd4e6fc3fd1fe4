import { open, readFile, realpath } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { isUrl } from '@/api/urls';
import { attempt, errorCode, ProblemError } from '@/api/problem';
import type { Verdict, VerdictChange, Verdicts } from '@/api/scan/verdicts';
import { decodeText } from '@/formats/table/text';
import { writeSingleFile } from '../output';
import { VerdictSheet } from './sheet';

/** Another window holds the file for milliseconds. */
const LONGEST_WAIT_MS = 10_000;
const MOST_RETRY_MS = 20;

/** `run7.zarr` has its verdicts in `run7.verdicts.csv`, wherever a link to it lies. */
export async function verdictsFileOf(events: string): Promise<string | null> {
  if (isUrl(events)) return null;
  return `${(await realpath(events)).replace(/\.zarr$/i, '')}.verdicts.csv`;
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
  const startedMs = performance.now();
  for (;;) {
    const reply = await attempt(() => rewrite(file, change));
    if (reply.ok) return reply.value;
    const { kind, message } = reply.problem;
    if (kind !== 'exists' || performance.now() - startedMs > LONGEST_WAIT_MS) {
      throw new ProblemError(kind, `The verdict was not saved. ${message}`);
    }
    await sleep(MOST_RETRY_MS * Math.random());
  }
}

function rewrite(file: string, change: VerdictChange): Promise<Verdict> {
  return writeSingleFile({ out: file, overwrite: true, inputs: [] }, async (path) => {
    const sheet = await readSheet(file);
    // A NUL in one note would make the whole file unreadable as text.
    const verdict = sheet.change({ ...change, note: change.note?.replace(/[^\P{Cc}\n\t]/gu, '') });
    const next = await open(path, 'w');
    try {
      await next.writeFile(sheet.toString());
      await next.sync();
    } finally {
      await next.close();
    }
    return verdict;
  });
}

async function readSheet(file: string): Promise<VerdictSheet> {
  try {
    return new VerdictSheet(file, decodeText(await readFile(file), file));
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return new VerdictSheet(file, '');
    throw error;
  }
}
