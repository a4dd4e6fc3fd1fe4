import { writeFile } from 'node:fs/promises';
import { basename, extname } from 'node:path';
import { csvLine } from '@/api/csv';
import { pickOptions } from '@/api/options';
import { ProblemError } from '@/api/problem';
import { defaultPlots } from '@/api/scan/chart';
import type { ExportFormat } from '@/api/scan/options';
import { type Query, queryOptions } from '@/api/scan/query';
import { rowAt, valueAt } from '@/api/scan/table';
import { type FileOutput, writeSingleFile } from '@/datasets/output';
import { REVIEW_CSV_HEADER } from '@/datasets/scan/csv';
import { existing } from '@/datasets/scan/origins';
import { verdictsFileOf } from '@/datasets/verdicts/file';
import type { Context } from '../handler';
import { only } from './opened';
import { saveEvents } from './save-events';
import { plotOf, type Selected, selectRows, statisticsOf } from './selection';

const CSV_BATCH_ROWS = 5000;
const MOST_LISTED_ROWS = 1000;

const FORMAT_OF_ENDING: Partial<Record<string, ExportFormat>> = {
  '.csv': 'results',
  '.zarr': 'events',
  '.html': 'report',
  '.htm': 'report',
};

type ExportRequest = Query & { out: string; overwrite: boolean; as?: ExportFormat | undefined };

export async function exportSelection({ out, overwrite, as, ...query }: ExportRequest, context: Context) {
  const format = as ?? FORMAT_OF_ENDING[extname(out).toLowerCase()];
  if (!format) {
    throw new ProblemError(
      'usage',
      `${out} does not end in .csv, .zarr or .html. Say what to write with --as.`,
    );
  }
  const selected = await selectRows(query, context);
  const output = { out, overwrite, inputs: await inputsOf(selected, query), signal: context.signal };
  if (format === 'events')
    return {
      written: await saveEvents(selected, { ...output, options: pickOptions(queryOptions, query) }, context),
      unit: 'events' as const,
    };
  if (format === 'event-list')
    return { written: await saveList(selected, output, context), unit: 'events' as const };
  const content = format === 'report' ? await report(selected, query, context) : csvOf(selected, context);
  await writeSingleFile(output, (path) => writeFile(path, content));
  return { written: selected.rows.length, unit: 'rows' as const };
}

/** All that an export must not replace, the verdicts among it. */
async function inputsOf({ path, sources, summary }: Selected, { eventList }: Query): Promise<string[]> {
  const found = summary.inputs.filter(({ isFound }) => isFound);
  const verdicts = await Promise.all(found.map((input) => verdictsFileOf(input.path)));
  return [path, ...(await existing(sources)), ...verdicts, eventList].filter(
    (file) => typeof file === 'string',
  );
}

async function* csvOf({ table, rows }: Selected, context: Context): AsyncGenerator<string> {
  function* batches() {
    for (let first = 0; first < rows.length; first += CSV_BATCH_ROWS) {
      context.progress({ done: first, total: rows.length, unit: 'rows' });
      yield { table, rows: rows.slice(first, first + CSV_BATCH_ROWS) };
    }
  }
  yield REVIEW_CSV_HEADER;
  yield* context.pool.map('scan.csv', batches(), context);
}

async function saveList({ table, mask }: Selected, output: FileOutput, { pool }: Context): Promise<number> {
  const inputs = await pool.run('scan.events', {
    table: only(table, 'input', 'index', 'run', 'event'),
    mask,
  });
  function* lines() {
    yield csvLine(['run', 'event']);
    for (const { runs, events } of inputs)
      yield Array.from(events, (event, at) => csvLine([runs[at], event])).join('');
  }
  await writeSingleFile(output, (path) => writeFile(path, lines()));
  return inputs.reduce((sum, { events }) => sum + events.length, 0);
}

async function report(selected: Selected, query: Query, context: Context): Promise<string> {
  const { table, rows, summary } = selected;
  const listing = (listed: Uint32Array) => ({
    total: listed.length,
    rows: Array.from(listed.subarray(0, MOST_LISTED_ROWS), (row) => rowAt(table, row)),
  });
  const having = (...names: ('verdict' | 'note' | 'problem')[]) =>
    listing(rows.filter((row) => names.some((name) => valueAt(table, name, row) !== null)));
  const plots = await Promise.all(
    defaultPlots(summary).map((spec) => plotOf(selected, { ...spec, zoom: false }, context)),
  );
  return context.pool.run('scan.report', {
    name: basename(selected.path),
    summary,
    query: pickOptions(queryOptions, query),
    statistics: await statisticsOf(selected, context),
    plots: plots.filter((data) => data !== null),
    results: listing(rows),
    judged: having('verdict', 'note'),
    damaged: having('problem'),
  });
}
