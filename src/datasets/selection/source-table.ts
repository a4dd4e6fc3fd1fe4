import { readTime } from '@/api/events/time';
import type { KnownSource } from '@/api/events/types';
import { ProblemError } from '@/api/problem';
import { type Column, type ColumnSpecs, readTable, type Table } from '@/formats/table';
import type { Place } from '@/science/geometry/geodesy';
import { EVENT_COLUMN, RUN_COLUMN } from './columns';
import type { SelectableHeader } from './events';

/** A source as the user gives it. A place becomes a position once an event's attitude is known. */
export type GivenSource = KnownSource | { readonly kind: 'place'; readonly place: Place };

const source = (...names: string[]) => names.flatMap((name) => [name, `source ${name}`]);
const COLUMNS = {
  run: RUN_COLUMN,
  event: EVENT_COLUMN,
  firstEvent: { names: ['first event', 'event first', 'event start', 'start event', 'event min'] },
  lastEvent: { names: ['last event', 'event last', 'event end', 'end event', 'event max'] },
  start: { names: ['start', 'start time', 'time start', 'first time', 'time from', 'from', 't start'] },
  end: { names: ['end', 'end time', 'time end', 'last time', 'time to', 'to', 't end', 'stop', 'stop time'] },
  phi: { names: source('phi'), unit: 'deg' },
  theta: { names: source('theta'), unit: 'deg' },
  elevation: { names: source('elevation'), unit: 'deg' },
  x: { names: source('x'), unit: 'm' },
  y: { names: source('y'), unit: 'm' },
  z: { names: source('z'), unit: 'm' },
  latitude: { names: source('latitude', 'lat'), unit: 'deg' },
  longitude: { names: source('longitude', 'lon', 'long'), unit: 'deg' },
  altitude: { names: source('altitude', 'alt', 'height'), unit: 'm' },
} as const satisfies ColumnSpecs<string>;
type Key = keyof typeof COLUMNS;

/** What a row covers, narrowest first: the narrowest row that covers an event gives its source. */
const SCOPES = ['event', 'time', 'events', 'all'] as const;

interface Span {
  readonly from: number;
  readonly to: number;
  readonly source: GivenSource;
  readonly line: number;
}

function rowProblem(table: Table<Key>, row: number, cause: string): ProblemError {
  return new ProblemError('invalid', `${table.name}, line ${table.rows[row]!.line}: ${cause}`);
}

/** Day counts of spreadsheets and MJDs, which as Unix seconds would quietly match no event. */
const isDayCount = (time: number) => time > 30_000 && time < 70_000;

function timesIn(column: Column): ArrayLike<number> {
  const texts = column.texts();
  const times = texts.some((text) => /\d[-:/]\d/.test(text))
    ? texts.map(readTime)
    : column.numbers({ optional: true });
  const wrong = texts.findIndex(
    (text, row) => (text !== '' && Number.isNaN(times[row])) || isDayCount(times[row]!),
  );
  if (wrong < 0) return times;
  throw column.problem(wrong, 'this is not a time. Write Unix seconds, or 2025-12-19T10:30:00 in UTC.');
}

/** Gives a row's cell in a column, or NaN where either is absent. */
function cellsOf(table: Table<Key>): (key: Key, row: number) => number {
  const read = (key: Key) => {
    const column = table.find(key);
    if (!column) return undefined;
    if (['run', 'event', 'firstEvent', 'lastEvent'].includes(key)) return column.integers({ optional: true });
    if (key !== 'start' && key !== 'end') return column.numbers({ optional: true });
    return timesIn(column);
  };
  const columns = new Map((Object.keys(COLUMNS) as Key[]).map((key) => [key, read(key)]));
  return (key, row) => columns.get(key)?.[row] ?? NaN;
}

/** The source in a row, or the reason why there is none. A position says more than a direction. */
function sourceIn(cell: (key: Key) => number): GivenSource | string {
  const positionM = [cell('x'), cell('y'), cell('z')] as const;
  if (positionM.every(Number.isFinite)) return { kind: 'position', positionM };
  const place = {
    latitudeDeg: cell('latitude'),
    longitudeDeg: cell('longitude'),
    altitudeM: cell('altitude'),
  };
  if (Object.values(place).every(Number.isFinite)) {
    return Math.abs(place.latitudeDeg) <= 90
      ? { kind: 'place', place }
      : 'the latitude is beyond 90°. Correct it.';
  }
  const thetaDeg = Number.isNaN(cell('theta')) ? 90 - cell('elevation') : cell('theta');
  if (Number.isNaN(cell('phi') + thetaDeg)) {
    return 'no source is given in full. Give phi and theta; or x, y and z; or latitude, longitude and altitude.';
  }
  if (thetaDeg < 0 || thetaDeg > 180) return 'theta must lie from 0° to 180°, measured from +z. Correct it.';
  return { kind: 'direction', direction: { phiDeg: cell('phi'), thetaDeg } };
}

function scopeIn(cell: (key: Key) => number): { scope: (typeof SCOPES)[number]; from: number; to: number } {
  const ends = (from: number, to: number) => ({
    from: Number.isNaN(from) ? -Infinity : from,
    to: Number.isNaN(to) ? Infinity : to,
  });
  const has = (...keys: Key[]) => keys.some((key) => !Number.isNaN(cell(key)));
  if (has('event')) return { scope: 'event', ...ends(cell('event'), cell('event')) };
  if (has('firstEvent', 'lastEvent'))
    return { scope: 'events', ...ends(cell('firstEvent'), cell('lastEvent')) };
  return { scope: has('start', 'end') ? 'time' : 'all', ...ends(cell('start'), cell('end')) };
}

/** Sorts spans and joins those that overlap. Times may touch: the later span has that instant. */
function withoutOverlaps(path: string, spans: Span[], mayTouch: boolean): Span[] {
  const apart: Span[] = [];
  for (const span of spans.sort((a, b) => (a.from === b.from ? 0 : a.from - b.from))) {
    const last = apart.at(-1);
    if (!last || span.from > last.to || (mayTouch && span.from === last.to && last.from < last.to)) {
      apart.push(span);
    } else if (JSON.stringify(span.source) === JSON.stringify(last.source)) {
      apart[apart.length - 1] = { ...last, to: Math.max(last.to, span.to) };
    } else {
      throw new ProblemError(
        'invalid',
        `${path}, lines ${last.line} and ${span.line}: they give different sources for the same events. ` +
          'Tell them apart by the columns run, event, first_event and last_event, or start and end.',
      );
    }
  }
  return apart;
}

function covering(spans: readonly Span[], value: number): Span | undefined {
  let [low, high] = [0, spans.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (spans[middle]!.from <= value) low = middle + 1;
    else high = middle;
  }
  const span = spans[low - 1];
  return span && value <= span.to ? span : undefined;
}

/** Reads the table of `--sources`, and gives the source of an event, if a row covers it. */
export async function readSourceTable(
  path: string,
): Promise<(header: SelectableHeader) => GivenSource | null> {
  const table = await readTable<Key>(path, COLUMNS);
  const cells = cellsOf(table);
  const groups = new Map<string, Span[]>();
  for (const [row, { line }] of table.rows.entries()) {
    const cell = (key: Key) => cells(key, row);
    const [given, { scope, from, to }] = [sourceIn(cell), scopeIn(cell)];
    if (typeof given === 'string') throw rowProblem(table, row, given);
    if (from > to) throw rowProblem(table, row, 'the range ends before it starts. Swap its ends.');
    const key = `${scope} ${cell('run')}`;
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push({ from, to, source: given, line });
  }
  for (const [key, spans] of groups) groups.set(key, withoutOverlaps(path, spans, key.startsWith('time')));
  // Events without a run can be meant by a table of one run only.
  const runs = [...new Set(table.rows.map((_, row) => cells('run', row)))].filter(Number.isFinite);
  const onlyRun = runs.length === 1 ? runs[0]! : NaN;

  return ({ run, event, time }) => {
    for (const scope of SCOPES) {
      for (const ofRun of [run ?? onlyRun, NaN]) {
        const span = covering(
          groups.get(`${scope} ${ofRun}`) ?? [],
          scope === 'time' ? (time ?? NaN) : event,
        );
        if (span) return span.source;
      }
    }
    return null;
  };
}
