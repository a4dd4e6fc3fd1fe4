import type { EventId } from '@/api/events/selection-options';
import { ProblemError } from '@/api/problem';
import type { ScanTable } from '@/api/scan/table';
import { headerAt } from '@/datasets/events/headers';
import { openEvents } from '@/datasets/events/open';
import type { NewEvent } from '@/datasets/events/writer';
import { findEvent } from '@/datasets/selection';
import { cachedEvents, type EventsRef } from '../open-events';

export interface EventsOfInput {
  readonly input: number;
  readonly indices: Uint32Array<ArrayBuffer>;
  readonly runs: Float64Array;
  readonly events: Float64Array;
}

/** Each event once, however many of its polarisations are kept. Rows lie in input order. */
export function eventsOf({ table, mask }: { table: ScanTable; mask: Uint8Array }): EventsOfInput[] {
  const { input, index, run, event } = table.columns;
  if (!input || !index || !event) return [];
  const rowsOfInput = new Map<number, number[]>();
  for (let row = 0; row < table.length; row++) {
    if (!mask[row]) continue;
    const rows = rowsOfInput.get(input.values[row]!) ?? [];
    if (rows.length === 0) rowsOfInput.set(input.values[row]!, rows);
    if (rows.length === 0 || index.values[rows.at(-1)!] !== index.values[row]) rows.push(row);
  }
  return Array.from(rowsOfInput, ([position, rows]) => ({
    input: position,
    indices: Uint32Array.from(rows, (row) => index.values[row]!),
    runs: Float64Array.from(rows, (row) => run?.values[row] ?? NaN),
    events: Float64Array.from(rows, (row) => event.values[row]!),
  }));
}

/** Refuses a dataset that has been replaced by one with other events at these indices. */
export async function checkEvents({
  path,
  indices,
  runs,
  events,
}: Omit<EventsOfInput, 'input'> & { path: string }) {
  const headers = await (await openEvents(path)).headers();
  const isSame = (index: number, at: number) =>
    headers.event[index] === events[at] && Object.is(headers.run?.[index] ?? NaN, runs[at]);
  if (indices.every(isSame)) return;
  throw new ProblemError('invalid', `${path} no longer holds the events that were scanned. Scan it again.`);
}

export async function identify({ path, id }: { path: string; id: EventId }) {
  const headers = await (await openEvents(path)).headers();
  const { run, event } = headerAt(headers, findEvent(path, headers, id));
  return { run, event };
}

export async function readEvents({
  indices,
  ...store
}: EventsRef & { indices: number[] }): Promise<NewEvent[]> {
  const events = await cachedEvents(store);
  const headers = await events.headers();
  const read: NewEvent[] = [];
  for (const index of indices) read.push({ ...(await events.read(index)), header: headerAt(headers, index) });
  return read;
}
