import { open } from 'node:fs/promises';
import { resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { attempt, ProblemError, toProblem } from '@/api/problem';
import { isCsv, MOST_SHARDS, type ScanRequest, type Shard } from '@/api/scan/options';
import { noCounts, type ScanRow, statusOf } from '@/api/scan/row';
import type { ScanOutcome, Shares } from '@/api/scan/types';
import { counted } from '@/api/words';
import { checkOutput, type StoreOutput, writeSingleFile, writeStore } from '@/datasets/output';
import { provenance } from '@/datasets/provenance';
import { SCAN_CSV_HEADER, scanCsvLines } from '@/datasets/scan/csv';
import { FORMAT_VERSION } from '@/datasets/scan/layout';
import { chunkSpans, openScan } from '@/datasets/scan/store';
import { createScan, keepRows } from '@/datasets/scan/write';
import type { Context } from '../handler';
import { Checkpoints } from './checkpoints';
import { eventsIn, type Job, partsOf, planJob, rowsIn, scanParts } from './job';

/** A share of this many events takes some tens of minutes on one core. */
const EVENTS_PER_SHARE = 200_000;

function checkEnding(out: string): void {
  if (!/\.(html?|json|png|svg|zip)$/i.test(out)) return;
  throw new ProblemError(
    'usage',
    `A scan cannot be written as ${out}. Name a .zarr, then export from it with "review".`,
  );
}

/** A scan under way, whatever its output. */
interface Scanning {
  readonly job: Job;
  readonly shard: Shard | undefined;
  readonly plannedRows: number;
  readonly context: Context;
  /** Counts rows, and sends them to the caller. */
  readonly take: (rows: readonly ScanRow[]) => void;
  /** Points the rows that follow the first `skipped`, and takes them once they are kept. */
  readonly scan: (skipped: number, keep?: (rows: readonly ScanRow[]) => Promise<void>) => Promise<void>;
}

export async function runScan(
  request: ScanRequest & { stream: boolean },
  context: Context<readonly ScanRow[]>,
): Promise<ScanOutcome> {
  const { out, overwrite, resume, shard, workers } = request;
  if (out !== undefined) checkEnding(out);
  const job = await planJob(request, context);
  const parts = partsOf(job, shard);
  const counts = noCounts();
  const take = (rows: readonly ScanRow[]) => {
    for (const row of rows) counts[statusOf(row)]++;
    if (request.stream) context.emit(rows);
  };
  const scan: Scanning['scan'] = async (skipped, keep) => {
    for await (const rows of scanParts(job, parts, { skipped, workers }, context)) {
      await keep?.(rows);
      take(rows);
    }
  };
  const scanning = { job, shard, plannedRows: rowsIn(parts), context, take, scan };

  let resumedRows = 0;
  if (out !== undefined && !isCsv(out)) {
    resumedRows = await intoStore(scanning, { kind: 'scan', out, overwrite, resume, ...madeFrom(job) });
  } else {
    if (resume) context.warn('Only a scan into a store can be resumed, so this one starts afresh.');
    await (out === undefined ? scan(0) : intoCsv(scanning, out, overwrite));
  }
  if (counts.damaged > 0) {
    context.warn(`${counted(counts.damaged, 'result')} could not be made. The "problem" of each says why.`);
  }
  return { out: out ?? null, events: eventsIn(parts), counts, resumedRows };
}

const madeFrom = ({ inputs, options }: Job) => ({ inputs, options });

function intoCsv({ job, scan, context }: Scanning, out: string, overwrite: boolean): Promise<void> {
  return writeSingleFile({ out, overwrite, inputs: job.inputs, signal: context.signal }, async (path) => {
    const file = await open(path, 'w');
    try {
      await file.appendFile(SCAN_CSV_HEADER);
      await scan(0, (rows) => file.appendFile(scanCsvLines(rows)));
    } finally {
      await file.close();
    }
  });
}

/** Gives the number of rows that an earlier run had done. */
function intoStore(scanning: Scanning, output: StoreOutput): Promise<number> {
  const { job, shard, plannedRows, context, scan } = scanning;
  async function write(folder: string, { resumed }: { resumed: boolean }): Promise<number> {
    const kept = resumed ? await replay(scanning, folder) : 0;
    const state = {
      rows: 0,
      planned_rows: plannedRows,
      inputs: job.runs.length,
      shard: shard ?? null,
      fingerprint: job.fingerprint,
      events_digest: job.eventsDigest,
    };
    await (kept > 0 ? keepRows(folder, kept) : createScan(folder, provenance(output, FORMAT_VERSION), state));
    const checkpoints = new Checkpoints(folder, kept, context.pool);
    try {
      await scan(kept, (rows) => checkpoints.add(rows));
      await checkpoints.flush();
    } catch (error) {
      await checkpoints.flush().catch(() => undefined);
      throw resumable(error, output.out);
    }
    return kept;
  }
  async function reuse(): Promise<number | undefined> {
    if (!output.resume || !(await isDone(output.out, job, shard))) return undefined;
    if ((await replay(scanning, output.out)) === plannedRows) return plannedRows;
    throw new ProblemError(
      'damaged',
      `${output.out} is damaged. Scan again with --overwrite and without --resume.`,
    );
  }
  return writeStore(
    { ...output, signal: context.signal, options: { ...output.options, shard } },
    write,
    reuse,
  );
}

/** Takes the rows of an earlier run as far as they can be read: a power cut may have spoilt the last. */
async function replay({ context, take }: Scanning, path: string): Promise<number> {
  let done = 0;
  try {
    const total = (await openScan(path)).state.rows;
    for (const span of chunkSpans(0, total)) {
      context.progress({ done, total, unit: 'results', stage: 'Checking earlier results' });
      take(
        await context.pool.run('scan.rows', { path, ...span }, { signal: context.signal, priority: 'job' }),
      );
      done += span.count;
    }
  } catch (error) {
    if (!['damaged', 'invalid', 'not-found'].includes(toProblem(error).kind)) throw error;
  }
  return done;
}

function resumable(error: unknown, out: string): unknown {
  const { kind, message } = toProblem(error, out);
  if (kind === 'bug') return error;
  const remedy = `What was done is kept in ${resolve(out)}.partial, and --resume continues it.`;
  return new ProblemError(kind, `${message} ${remedy}`, { cause: error });
}

async function isDone(path: string, job: Job, shard: Shard | undefined): Promise<boolean> {
  const reply = await attempt(() => openScan(path));
  if (!reply.ok) return false;
  const { fingerprint, rows, planned_rows: plannedRows, shard: stored } = reply.value.state;
  return fingerprint === job.fingerprint && rows === plannedRows && isDeepStrictEqual(stored, shard ?? null);
}

export async function planShares(
  request: ScanRequest & { out: string; shards?: number | undefined },
  context: Context,
): Promise<Shares> {
  const { out, overwrite } = request;
  checkEnding(out);
  if (isCsv(out)) {
    throw new ProblemError('usage', 'Shares merge into a store. Name a .zarr, then export it with "review".');
  }
  const job = await planJob(request, context);
  await checkOutput({ kind: 'scan', out, overwrite, ...madeFrom(job) });
  const wanted = Math.max(job.runs.length, Math.ceil(job.events / EVENTS_PER_SHARE));
  const count = request.shards ?? Math.min(wanted, job.events, MOST_SHARDS);
  // Named for the job, so that the shares of another can never be mistaken for these.
  const folder = `${resolve(out)}.shares-${count}-${job.fingerprint.slice(0, 8)}`;
  const shares = [];
  for (let index = 0; index < count; index++) {
    const path = resolve(folder, `share-${index}.zarr`);
    shares.push({ path, isDone: await isDone(path, job, [index, count]) });
  }
  return { events: job.events, folder, shares };
}
