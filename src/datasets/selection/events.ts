import type { EventOptions } from '@/api/events/selection-options';
import { formatUtc } from '@/api/events/time';
import type { EventHeader, HeaderColumns } from '@/api/events/types';
import { ProblemError } from '@/api/problem';
import { labelKey, readTable } from '@/formats/table';
import { listed } from '@/api/words';
import { EVENT_COLUMN, RUN_COLUMN } from './columns';
import { describeEvents } from './find-event';

/** What events are selected by. */
export type SelectableHeader = Pick<EventHeader, 'run' | 'event' | 'time' | 'trigger'>;
export type SelectableColumns = Pick<HeaderColumns, keyof SelectableHeader>;
type Filter = (header: SelectableHeader) => boolean;

/** Unix seconds held in a double are this coarse, so a range's ends get that much room. */
const TIME_ROUNDING_S = 2.4e-7;

async function listFilter(path: string): Promise<Filter> {
  const table = await readTable(
    path,
    { run: RUN_COLUMN, event: { ...EVENT_COLUMN, required: true } },
    { withoutHeader: [['event'], ['run', 'event']] },
  );
  const runs = table.find('run')?.integers({ optional: true });
  const runsOfEvent = new Map<number, Set<number>>();
  for (const [row, event] of table.get('event').integers().entries()) {
    runsOfEvent.set(event, (runsOfEvent.get(event) ?? new Set<number>()).add(runs?.[row] ?? NaN));
  }
  return ({ run, event }) => {
    const listedRuns = runsOfEvent.get(event);
    return listedRuns !== undefined && (run === null || listedRuns.has(NaN) || listedRuns.has(run));
  };
}

function triggerFilter(names: readonly string[]): Filter {
  const wanted = new Set(names.map(labelKey));
  const verdicts = new Map<string, boolean>();
  return ({ trigger }) => {
    if (trigger === null) return false;
    // An event that several triggers fired names them all, as in "radio+V".
    const isWanted =
      verdicts.get(trigger) ?? [trigger, ...trigger.split(/[+|]/)].some((name) => wanted.has(labelKey(name)));
    verdicts.set(trigger, isWanted);
    return isWanted;
  };
}

function subsecondFilter([from, to]: readonly [number, number]): Filter {
  const width = (from <= to ? to - from : to + 1 - from) + 2 * TIME_ROUNDING_S;
  return ({ time }) => time !== null && (time - Math.floor(time) - from + TIME_ROUNDING_S + 1) % 1 <= width;
}

/** Whether an event passes every selecting option. One that lacks what an option asks about does not. */
export async function loadEventFilter(options: EventOptions): Promise<Filter> {
  const { events, eventList, trigger, time: span, subsecond } = options;
  const filters: Filter[] = [];
  if (events) filters.push(({ event }) => event >= events[0] && event <= events[1]);
  if (span) {
    const [from, to] = [span[0] - TIME_ROUNDING_S, span[1] + TIME_ROUNDING_S];
    filters.push(({ time }) => time !== null && time >= from && time <= to);
  }
  if (subsecond) filters.push(subsecondFilter(subsecond));
  if (trigger) filters.push(triggerFilter(trigger));
  if (eventList !== undefined) filters.push(await listFilter(eventList));
  return (header) => filters.every((passes) => passes(header));
}

function checkColumns(location: string, headers: SelectableColumns, options: EventOptions): void {
  const refuse = (column: string, flag: string) =>
    new ProblemError('usage', `${location} records no ${column} for its events, so leave out ${flag}.`);
  if (options.trigger && !headers.trigger) throw refuse('trigger', '--trigger');
  if (options.time && !headers.time) throw refuse('time', '--time');
  if (options.subsecond && !headers.time) throw refuse('time', '--subsecond');
}

const known = (value: number | undefined) => (value === undefined || Number.isNaN(value) ? null : value);

/** The indices, rising, of the rows that the options select. There may be none: see `nothingSelected`. */
export async function selectEvents(
  location: string,
  headers: SelectableColumns,
  options: EventOptions,
): Promise<Uint32Array> {
  checkColumns(location, headers, options);
  const passes = await loadEventFilter(options);
  const selected = new Uint32Array(headers.event.length);
  let count = 0;
  headers.event.forEach((event, index) => {
    const [run, time] = [known(headers.run?.[index]), known(headers.time?.[index])];
    if (passes({ event, run, time, trigger: headers.trigger?.[index] ?? null })) selected[count++] = index;
  });
  return selected.slice(0, count);
}

/** The problem to throw when no input has an event left. It says what there was to choose from. */
export function nothingSelected(location: string, headers: SelectableColumns): ProblemError {
  if (headers.event.length === 0) {
    return new ProblemError(
      'not-found',
      `${location} holds no events. Name another store, or write this one again.`,
    );
  }
  const times = headers.time?.filter(Number.isFinite) ?? new Float64Array();
  const facts = [`The selecting options leave no event of ${location}.`, describeEvents(headers)];
  if (times.length > 0) {
    const [first, last] = [times.reduce((a, b) => Math.min(a, b)), times.reduce((a, b) => Math.max(a, b))];
    facts.push(`Its times run from ${formatUtc(first)} to ${formatUtc(last)} UTC.`);
  }
  if (headers.trigger) facts.push(`Its triggers are ${listed([...new Set(headers.trigger)])}.`);
  return new ProblemError('not-found', facts.join(' '));
}
