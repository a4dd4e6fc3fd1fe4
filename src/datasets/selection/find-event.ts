import { type EventId, formatEventId } from '@/api/events/selection-options';
import type { HeaderColumns } from '@/api/events/types';
import { ProblemError } from '@/api/problem';
import { listed } from '@/api/words';

type Numbering = Pick<HeaderColumns, 'run' | 'event'>;

export function describeEvents({ event, run }: Numbering): string {
  if (event.length === 0) return 'It holds no events.';
  const first = event.reduce((a, b) => Math.min(a, b));
  const last = event.reduce((a, b) => Math.max(a, b));
  const runs = [...new Set(run)].filter(Number.isFinite).map(String);
  const ofRuns = runs.length > 0 ? `, in run${runs.length > 1 ? 's' : ''} ${listed(runs)}` : '';
  return `Its event numbers lie from ${first} to ${last}${ofRuns}.`;
}

/** The index of the event that `--event` names, among those `selected` if that is given. */
export function findEvent(location: string, headers: Numbering, id: EventId, selected?: Uint32Array): number {
  const run = id.run ?? null;
  const named: number[] = [];
  for (let at = headers.event.indexOf(id.event); at >= 0; at = headers.event.indexOf(id.event, at + 1)) {
    if (run === null || headers.run?.[at] === run) named.push(at);
  }
  const found = named.filter((at) => selected?.includes(at) ?? true);
  if (found.length === 1) return found[0]!;
  if (named.length === 0) {
    throw new ProblemError(
      'not-found',
      `${location} has no event ${formatEventId(id)}. ${describeEvents(headers)}`,
    );
  }
  if (found.length === 0) {
    throw new ProblemError(
      'not-found',
      `The other selecting options leave out event ${formatEventId(id)} of ${location}. Loosen them, or give --event alone.`,
    );
  }
  const names = new Set(found.map((at) => formatEventId({ run: headers.run?.[at], event: id.event })));
  const remedy =
    names.size > 1
      ? `Name one as RUN/ID: ${listed([...names])}.`
      : 'Nothing tells them apart: give each a run or an event number of its own.';
  throw new ProblemError('usage', `${location} has ${found.length} events numbered ${id.event}. ${remedy}`);
}
