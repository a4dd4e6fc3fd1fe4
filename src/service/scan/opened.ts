import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { isUrl } from '@/api/urls';
import { attempt, ProblemError } from '@/api/problem';
import { type ColumnName, COLUMNS } from '@/api/scan/columns';
import type { ScanTable } from '@/api/scan/table';
import type { ScanInput, ScanSummary } from '@/api/scan/types';
import { formatCount } from '@/api/scan/words';
import { exists, stampOf } from '@/datasets/locations';
import { originsOf } from '@/datasets/scan/origins';
import { openScan } from '@/datasets/scan/store';
import { datasetNames, LOADED_NAMES } from '@/datasets/scan/table';
import type { Context } from '../handler';
import { remembered } from './remembered';
import { readVerdicts } from './verdicts';

/** About 2 GB of columns. */
const MOST_REVIEWED_ROWS = 10_000_000;

export interface OpenedScan {
  readonly path: string;
  readonly summary: ScanSummary;
  readonly table: ScanTable;
  /** Every file that the scan was made from. */
  readonly sources: readonly string[];
}

const tables = new LRUCache<string, Promise<ScanTable>>({ max: 2 });
const revisions = new LRUCache<string, OpenedScan>({ max: 4 });

const digest = (value: unknown) => createHash('sha256').update(JSON.stringify(value)).digest('hex');

/** The scan as it was at a revision, while that is remembered, and otherwise as it is now. */
export async function scanAt(
  { path, revision }: { path: string; revision?: string | undefined },
  context: Context,
): Promise<OpenedScan> {
  const earlier = revision === undefined ? undefined : revisions.get(revision);
  return earlier?.path === path ? earlier : openForReview(path, context);
}

export async function openForReview(path: string, context: Context): Promise<OpenedScan> {
  const stamp = await stampOf(path);
  const scan = await openScan(path);
  const { rows, planned_rows: plannedRows, shard } = scan.state;
  if (rows > MOST_REVIEWED_ROWS) {
    throw new ProblemError(
      'too-large',
      `${path} has ${formatCount(rows)} results, and review holds up to ${formatCount(MOST_REVIEWED_ROWS)}. ` +
        'Review its shares one by one, or open it with xarray.',
    );
  }
  const { events, sources, options, software } = await originsOf(scan);
  const names = datasetNames(events);
  const inputs = await Promise.all(events.map((input, at) => locate(input, names[at]!, context)));
  const stored = await remembered(tables, digest([stamp, rows, names]), () =>
    load(path, rows, names, context),
  );
  const replies = await Promise.all(
    inputs.map((input) =>
      attempt(async () => (input.isFound ? (await readVerdicts(input.path, context)).verdicts : [])),
    ),
  );
  const revision = digest([path, stamp, rows, inputs, replies]);
  const known = revisions.get(revision);
  if (known) return known;

  const given = replies.map((reply) => (reply.ok ? reply.value : []));
  const judged = await context.pool.run('scan.joinVerdicts', {
    table: only(stored, 'input', 'run', 'event'),
    given,
  });
  const table = { length: rows, columns: { ...stored.columns, ...judged } };
  const warnings = replies.flatMap((reply) => (reply.ok ? [] : [reply.problem.message]));
  const summary = {
    revision,
    rows,
    plannedRows,
    shard,
    software,
    options,
    inputs,
    warnings,
    columns: wordsOf(table),
  };
  const opened = { path, summary, table, sources };
  revisions.set(revision, opened);
  return opened;
}

/** Some of a table's columns, so that a task is not sent the words of the others. */
export function only({ length, columns }: ScanTable, ...names: (ColumnName | undefined)[]): ScanTable {
  const kept = Object.entries(columns).filter(([name]) => names.includes(name as ColumnName));
  return { length, columns: Object.fromEntries(kept) };
}

/** A store names its sources, so they are reached only if the caller may reach them. */
async function locate(path: string, name: string, { checkPath }: Context): Promise<ScanInput> {
  const reply = await attempt(async () => {
    await checkPath({ path, access: 'read' });
    return isUrl(path) || exists(path);
  });
  return { path, name, isFound: reply.ok && reply.value };
}

async function load(path: string, length: number, names: string[], { pool }: Context): Promise<ScanTable> {
  const loaded = await Promise.all(
    LOADED_NAMES.map(async (name) => [name, await pool.run('scan.column', { path, name, length })] as const),
  );
  const table = { length, columns: Object.fromEntries(loaded) };
  if (length > 0 && !table.columns.input?.values.every((input) => input in names)) {
    throw new ProblemError(
      'damaged',
      `${path} has results of a run that its "boresight_sources" does not list. Copy it again whole, or scan again.`,
    );
  }
  return { length, columns: { ...table.columns, ...(await pool.run('scan.derive', { table, names })) } };
}

function wordsOf({ columns }: ScanTable): ScanSummary['columns'] {
  const present = (Object.keys(columns) as ColumnName[]).filter((name) => columns[name]);
  const words = (name: ColumnName) => (COLUMNS[name].type === 'label' ? columns[name]!.labels! : []);
  return Object.fromEntries(present.map((name) => [name, words(name)]));
}
