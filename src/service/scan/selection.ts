import { LRUCache } from 'lru-cache';
import { pickOptions } from '@/api/options';
import { ProblemError } from '@/api/problem';
import { type Query, queryOptions, type Sort } from '@/api/scan/query';
import type { TableColumn } from '@/api/scan/table';
import type { PlotSpec, SelectedEvents } from '@/api/scan/types';
import { stampOf } from '@/datasets/locations';
import type { Selection } from '@/workers/scan/select';
import type { Context } from '../handler';
import { only, type OpenedScan, scanAt } from './opened';
import { remembered } from './remembered';

export interface Selected extends OpenedScan, Selection {}

const selections = new LRUCache<string, Promise<Selection>>({ max: 6 });
/** By column, so that an order outlives changes of filters and verdicts, and ends with its table. */
const orders = new WeakMap<TableColumn, LRUCache<string, Promise<Uint32Array>>>();

/** The rows that a query keeps. The table, its plots and its statistics share one pass over them. */
export async function selectRows(query: Query, context: Context): Promise<Selected> {
  const scan = await scanAt(query, context);
  const options = pickOptions(queryOptions, query);
  const listStamp = query.eventList === undefined ? null : await stampOf(query.eventList);
  const key = JSON.stringify([scan.summary.revision, options, listStamp]);
  const selection = await remembered(selections, key, async () => {
    const tested = query.where?.map(({ column }) => column) ?? [];
    const table = only(scan.table, 'run', 'event', 'time', 'trigger', 'pol', ...tested);
    const order = query.sort ? await orderOf(scan, query.sort, context) : null;
    return context.pool.run('scan.select', { path: scan.path, table, options, order });
  });
  return { ...scan, ...selection };
}

function orderOf({ table }: OpenedScan, { column: name, descending }: Sort, { pool }: Context) {
  const column = table.columns[name];
  if (!column) return null;
  const known = orders.get(column) ?? new LRUCache<string, Promise<Uint32Array>>({ max: 1 });
  orders.set(column, known);
  return remembered(known, String(descending), () =>
    pool.run('scan.sort', { values: column.values, descending }),
  );
}

/** The events behind the rows, input by input, checked to be still those that were scanned. */
export async function selectedEvents(selected: Selected, { pool }: Context): Promise<SelectedEvents[]> {
  const table = only(selected.table, 'input', 'index', 'run', 'event');
  const found: SelectedEvents[] = [];
  for (const { input, ...events } of await pool.run('scan.events', { table, mask: selected.mask })) {
    const { path, isFound } = selected.summary.inputs[input]!;
    if (!isFound) {
      throw new ProblemError(
        'not-found',
        `${path}, which ${selected.path} was made from, cannot be reached. Put it back, or open it too.`,
      );
    }
    await pool.run('scan.checkEvents', { path, ...events });
    found.push({ path, indices: events.indices });
  }
  return found;
}

export function plotOf(
  { table, mask }: Selected,
  spec: PlotSpec & { zoom: boolean },
  { pool, signal }: Context,
) {
  return pool.run(
    'scan.plot',
    { ...spec, table: only(table, spec.x, spec.y, 'ambiguous'), mask },
    { signal },
  );
}

export function statisticsOf({ table, mask }: Selected, { pool, signal }: Context) {
  const input = { table: only(table, 'status', 'residual'), mask };
  return pool.run('scan.statistics', input, { signal, priority: 'prefetch' });
}
