import { basename } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { ProblemError } from '@/api/problem';
import { resultsOf } from '@/api/scan/words';
import { type StoreOutput, writeStore } from '@/datasets/output';
import { provenance } from '@/datasets/provenance';
import { FORMAT_VERSION } from '@/datasets/scan/layout';
import { existing, mapPaths, originsOf } from '@/datasets/scan/origins';
import { chunkSpans, openScan, type Scan } from '@/datasets/scan/store';
import { commitRows, createScan } from '@/datasets/scan/write';
import type { Context } from '../handler';

interface MergeRequest {
  readonly paths: readonly string[];
  readonly out: string;
  readonly overwrite: boolean;
}

export async function mergeShares({ paths, out, overwrite }: MergeRequest, context: Context) {
  const shares: Scan[] = [];
  for (const path of paths) shares.push(await openScan(path));
  const first = shares[0]!;
  for (const share of shares) await checkBelongs(share, first, context);
  checkAllThere(shares.sort((a, b) => a.state.shard![0] - b.state.shard![0]));

  const { sources, options, software } = await originsOf(first);
  const inputs = [...paths, ...(await existing(sources))];
  const output: StoreOutput = { kind: 'scan', out, overwrite, inputs, options, signal: context.signal };
  const attributes = {
    ...provenance({ ...output, inputs: sources }, FORMAT_VERSION),
    boresight_software: software,
  };
  const rows = shares.reduce((sum, { state }) => sum + state.rows, 0);
  await writeStore(output, async (folder) => {
    await createScan(folder, attributes, { ...first.state, planned_rows: rows, shard: null });
    let done = 0;
    context.progress({ done, total: rows, unit: 'results' });
    for await (const copied of context.pool.map('scan.copy', chunksOf(shares, rows, folder), context)) {
      context.progress({ done: (done += copied), total: rows, unit: 'results' });
    }
    await commitRows(folder, rows);
  });
  return { rows, shares: shares.length };
}

/** Each chunk of the merged store, with the parts of shares that make it up. */
function* chunksOf(shares: readonly Scan[], rows: number, folder: string) {
  for (const { first, count } of chunkSpans(0, rows)) {
    let end = 0;
    const parts = shares.flatMap(({ path, state }) => {
      const start = end;
      end += state.rows;
      const [from, to] = [Math.max(first, start), Math.min(first + count, end)];
      return from < to ? [{ path, first: from - start, count: to - from }] : [];
    });
    yield { folder, first, parts };
  }
}

async function checkBelongs(share: Scan, first: Scan, { warn }: Context): Promise<void> {
  const { path, state } = share;
  if (!state.shard) {
    throw new ProblemError(
      'invalid',
      `${path} is a whole scan, not a share. Name the stores of "scan --shard".`,
    );
  }
  if (state.rows < state.planned_rows) {
    throw new ProblemError(
      'invalid',
      `${path} is unfinished: it has ${resultsOf(state.rows, state.planned_rows)}. ` +
        'Finish it with --resume.',
    );
  }
  if (!isDeepStrictEqual(await identityOf(share), await identityOf(first))) {
    throw new ProblemError(
      'invalid',
      `${path} and ${first.path} are shares of different scans: their events, options, version or number ` +
        'of shares differ. Name the shares of one scan.',
    );
  }
  if (state.fingerprint !== first.state.fingerprint) {
    warn(
      'The shares were not all made from the very same files. If those were copies of each other, all is well.',
    );
  }
}

/** What shares agree on even when each ran on a machine with its own copy of the inputs. */
async function identityOf(share: Scan) {
  const { options, software } = await originsOf(share);
  return [share.state.shard?.[1], share.state.events_digest, software, mapPaths(options, basename)];
}

function checkAllThere(sorted: readonly Scan[]): void {
  const count = sorted[0]!.state.shard![1];
  const indices = sorted.map(({ state }) => state.shard![0]);
  const twice = indices.findIndex((index, at) => index === indices[at + 1]);
  if (twice >= 0) {
    const names = `${sorted[twice]!.path} and ${sorted[twice + 1]!.path}`;
    throw new ProblemError(
      'invalid',
      `${names} are both share ${indices[twice]!}/${count}. Name each share once.`,
    );
  }
  if (indices.length === count) return;
  const gap = indices.findIndex((index, at) => index !== at);
  const missing = `${gap < 0 ? indices.length : gap}/${count}`;
  throw new ProblemError(
    'not-found',
    `Only ${indices.length} of ${count} shares were named, and ${missing} is not among them. ` +
      `Make it with "scan --shard ${missing}", or repeat the "scan --slurm" command.`,
  );
}
