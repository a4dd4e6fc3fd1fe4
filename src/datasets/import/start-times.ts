import type { EventHeader } from '@/api/events/types';
import { ProblemError } from '@/api/problem';
import { type ColumnSpecs, labelKey, readTable, type Table } from '@/formats/table';
import { CHANNEL_TITLES } from '../geometry/columns';
import { EVENT_COLUMN, RUN_COLUMN } from '../selection/columns';
import { channelKey } from './links';

export const START_COLUMNS = {
  run: RUN_COLUMN,
  event: EVENT_COLUMN,
  channel: { names: CHANNEL_TITLES },
  board: { names: ['board'] },
  start: { names: ['start time', 'start', 't0', 'offset', 'time offset'], unit: 'ns' },
} as const satisfies ColumnSpecs<string>;

type StartTable = Table<keyof typeof START_COLUMNS>;

export interface Timed {
  readonly label: string;
  readonly board: string | undefined;
}

const boardKey = (board: string) => `board ${labelKey(board)}`;

/** What each row gives, as pairs of a channel's or board's key and a time. */
function timesIn(
  table: StartTable,
  needed: ReadonlySet<string>,
): (row: number) => (readonly [string, number])[] {
  const [channel, board] = [table.find('channel'), table.find('board')];
  if (channel ?? board) {
    const keys = channel ? channel.labels().map(channelKey) : board!.labels().map(boardKey);
    const starts = table.get('start').numbers();
    return (row) => [[keys[row]!, starts[row]!]];
  }
  const columns = table.unused().flatMap(({ index, title }) => {
    // The V of a label such as "101_V" is no unit.
    const [name, unit] = title.unit === 'V' ? [title.wholeName, undefined] : [title.name, 'ns' as const];
    const key = name.startsWith('board') ? boardKey(name.slice('board'.length)) : channelKey(name);
    return needed.has(key) ? [{ key, times: table.at(index, unit).numbers({ optional: true }) }] : [];
  });
  return (row) => columns.map(({ key, times }) => [key, times[row]!]);
}

/** Rows are events, with a column per board or channel; or each row is one board or channel, of one event or all. */
export async function loadStartTimes(
  path: string,
  channels: readonly Timed[],
): Promise<(header: EventHeader) => number[]> {
  const table = await readTable(path, START_COLUMNS);
  const keysOf = ({ label, board }: Timed) => [
    channelKey(label),
    channelKey(label.replace(/[^\p{L}\p{N}]/gu, '')),
    ...(board ? [boardKey(board)] : []),
  ];
  const timesOf = timesIn(table, new Set(channels.flatMap(keysOf)));
  const [runs, events] = [table.find('run')?.integers(), table.find('event')?.integers()];
  const byEvent = new Map<string, Map<string, number>>();
  for (const [row, { line }] of table.rows.entries()) {
    const id = `${runs?.[row] ?? ''}/${events?.[row] ?? ''}`;
    const times = byEvent.get(id) ?? new Map<string, number>();
    for (const [key, time] of timesOf(row)) {
      if (times.has(key) && !Object.is(times.get(key), time)) {
        throw new ProblemError(
          'invalid',
          `${path}, line ${line}: an earlier row gives ${key} another start time. Keep one.`,
        );
      }
      times.set(key, time);
    }
    byEvent.set(id, times);
  }
  const onlyRun = new Set(runs).size === 1 ? runs![0] : undefined;
  const keys = channels.map(keysOf);
  return ({ run, event }) => {
    const times = byEvent.get(`${runs ? (run ?? onlyRun ?? NaN) : ''}/${events ? event : ''}`);
    if (!times)
      throw new ProblemError(
        'invalid',
        `${path} has no row for event ${event}. Add one, or leave the event out with --events or --event-list.`,
      );
    return channels.map(({ label, board }, at) => {
      const time = keys[at]!.map((key) => times.get(key)).find(Number.isFinite);
      if (time !== undefined) return time;
      const remedy = board
        ? `or its board, ${board}. Add it.`
        : 'and the geometry names no board for it. Add either.';
      throw new ProblemError(
        'invalid',
        `${path} gives event ${event} no start time for channel ${label} ${remedy}`,
      );
    });
  };
}
