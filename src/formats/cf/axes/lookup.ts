// Finding indices by coordinate. The rules are those of the R package ncdfCF, counted from 0.
import { ProblemError } from '@/api/problem';
import { quote } from '../../zarr/json';
import { parseTimestamp, type Timestamp } from '../timestamps';
import type { Bounds, Coordinates, NumericCoordinates, TimeCoordinates } from './coordinates';

/** A number, a label, or a time: ISO text, a Date, or nanoseconds from 1970. */
export type Coordinate = number | string | bigint | Date;

export interface IndexOptions {
  /** `constant` gives the greatest coordinate not above the value; `linear` a fractional index. */
  readonly method?: 'constant' | 'linear';
  /** Whether the last instant of a time axis belongs to it. */
  readonly rightmostClosed?: boolean;
}

type Ordered = number | bigint;

const MOST_IN_RANGE = 20_000_000;
const RELATIVE_TOLERANCE = 1.5e-8;
export const isClose = (a: number, b: number): boolean =>
  Object.is(a, b) || Math.abs(a - b) <= RELATIVE_TOLERANCE * Math.max(Math.abs(a), Math.abs(b));

const difference = (a: Ordered, b: Ordered) =>
  typeof a === 'bigint' && typeof b === 'bigint' ? Number(a - b) : Number(a) - Number(b);
const present = (values: readonly (Ordered | null)[]) => values.map((value) => value ?? NaN);
const sorted = (pair: readonly (Ordered | null)[]) =>
  (pair[0]! <= pair[1]! ? present(pair) : present(pair).reverse()) as [Ordered, Ordered];

/** The indices of the greatest value not above `x` and of the least above it; -1 where there is none. */
function neighbours(values: readonly Ordered[], x: Ordered): [below: number, above: number] {
  let [below, above] = [-1, -1];
  values.forEach((value, at) => {
    if (value <= x && (below < 0 || value > values[below]!)) below = at;
    if (value > x && (above < 0 || value < values[above]!)) above = at;
  });
  return [below, above];
}

function between(
  values: readonly Ordered[],
  x: Ordered,
  [below, above]: [number, number],
  { method }: IndexOptions,
): number {
  if (method !== 'linear' || above < 0) return below;
  return (
    below + ((above - below) * difference(x, values[below]!)) / difference(values[above]!, values[below]!)
  );
}

function numberFrom({ name }: Coordinates, x: Coordinate): number {
  const number = typeof x === 'string' && x.trim() === '' ? NaN : Number(x);
  if (Number.isNaN(number))
    throw new ProblemError('usage', `${quote(x)} is not a number, which "${name}" needs.`);
  return number;
}

/** A number that differs from a coordinate or bound only by the rounding of storage is that one. */
function snapped(set: NumericCoordinates, given: Coordinate): number {
  const x = numberFrom(set, given);
  const slack = Math.abs(x) * (set.precision === 'float32' ? 2 ** -24 : 2 * Number.EPSILON);
  if (set.values.includes(x) || !Number.isFinite(x) || set.precision === 'integer') return x;
  return [...set.values, ...(set.bounds?.flat() ?? [])].find((value) => Math.abs(value - x) <= slack) ?? x;
}

function timeFrom({ name, calendar }: TimeCoordinates, x: Coordinate): Timestamp {
  if (typeof x === 'bigint') return { ns: x, periodEndNs: null };
  const time = parseTimestamp(x instanceof Date ? x.toISOString() : String(x), calendar);
  if (!time)
    throw new ProblemError(
      'usage',
      `${quote(x)} is not a time, which "${name}" needs. Write it like 2024-06-10T12:00:00Z.`,
    );
  return time;
}

function numericIndex(set: NumericCoordinates, x: number, options: IndexOptions): number | null {
  if (!set.bounds && set.values.length === 1) return isClose(set.values[0]!, x) ? 0 : null;
  const cells = set.bounds?.map(sorted);
  const starts = cells?.map(([low]) => low) ?? set.values;
  const [below, above] = neighbours(starts, x);
  const isInside = below >= 0 && (cells ? x <= cells[below]![1] : above >= 0 || starts[below] === x);
  return isInside ? between(starts, x, [below, above], options) : null;
}

function timeIndex(set: TimeCoordinates, x: bigint, options: IndexOptions): number | null {
  const values = present(set.values);
  const [below, above] = neighbours(values, x);
  if (!set.bounds) {
    const isInside = below >= 0 && (above >= 0 || (options.rightmostClosed === true && values[below] === x));
    return isInside ? between(values, x, [below, above], options) : null;
  }
  const holds = (at: number) => {
    const [low, high] = sorted(set.bounds![at]!);
    return low <= x && (x < high || (options.rightmostClosed === true && x === high));
  };
  const distance = (at: number) => Math.abs(difference(x, values[at]!));
  return (
    [above, below].filter((at) => at >= 0 && holds(at)).sort((a, b) => distance(a) - distance(b))[0] ?? null
  );
}

export function indexIn(set: Coordinates, x: Coordinate, options: IndexOptions): number | null {
  if (set.kind === 'numeric') return numericIndex(set, snapped(set, x), options);
  if (set.kind === 'time') return timeIndex(set, timeFrom(set, x).ns, options);
  const index =
    set.kind === 'character' ? set.values.indexOf(String(x)) : Math.floor(numberFrom(set, x)) - set.first;
  return index >= 0 && (set.kind === 'character' || index < set.length) ? index : null;
}

const where = <T>(items: readonly T[], test: (item: T) => boolean) =>
  [...items.keys()].filter((at) => test(items[at]!));

function through(first: number, last: number): number[] {
  if (last - first >= MOST_IN_RANGE)
    throw new ProblemError('too-large', `A range holds at most ${MOST_IN_RANGE} labels. Select by index.`);
  return Array.from({ length: Math.max(0, last - first + 1) }, (_, at) => first + at);
}

/** The indices whose coordinate is `x` itself. A bare year or month is all of it; labels match in any case. */
export function indicesEqual(set: Coordinates, x: Coordinate): number[] {
  if (set.kind === 'character') {
    const exact = where(set.values, (label) => label === x);
    const wanted = String(x).toLowerCase();
    return exact.length > 0 ? exact : where(set.values, (label) => label.toLowerCase() === wanted);
  }
  return indicesWithin(set.kind === 'numeric' ? { ...set, bounds: undefined } : set, x, x, true);
}

/** The indices that lie between two coordinates, given in either order. */
export function indicesWithin(set: Coordinates, a: Coordinate, b: Coordinate, closed: boolean): number[] {
  if (set.kind === 'character') {
    const found = [...indicesEqual(set, a), ...indicesEqual(set, b)].sort((left, right) => left - right);
    return found.length > 0 ? through(found[0]!, found.at(-1)!) : [];
  }
  if (set.kind === 'discrete') {
    const [low, high] = sorted([numberFrom(set, a) - set.first, numberFrom(set, b) - set.first]) as [
      number,
      number,
    ];
    return through(Math.max(0, Math.ceil(low)), Math.min(set.length - 1, Math.floor(high)));
  }
  if (set.kind === 'numeric') {
    const [low, high] = sorted([snapped(set, a), snapped(set, b)]);
    const cells: Bounds<Ordered> = set.bounds?.map(sorted) ?? set.values.map((value) => [value, value]);
    return where(cells, ([start, end]) => end >= low && start <= high);
  }
  const [from, to] = [timeFrom(set, a), timeFrom(set, b)];
  const low = from.ns < to.ns ? from.ns : to.ns;
  const endOf = ({ ns, periodEndNs }: Timestamp) =>
    periodEndNs ?? (closed || from.ns === to.ns ? ns + 1n : ns);
  return where(
    set.values,
    (time) => time !== null && time >= low && (time < endOf(from) || time < endOf(to)),
  );
}
