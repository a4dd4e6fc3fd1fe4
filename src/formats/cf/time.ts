import { ProblemError } from '@/api/problem';
import type { Data, JsonObject, Selection, ZarrArray } from '../zarr';
import { quote } from '../zarr/json';
import { isTime, NOT_A_TIME, timeStepOf } from '../zarr/values/data-type';
import { type Calendar, findCalendar, PROLEPTIC } from './calendar';
import { cfPacking, decodeNumbers } from './packing';
import { formatTimestamp, NS_PER_DAY, NS_PER_SECOND, parseTimestamp } from './timestamps';

/** What `<unit> since <origin>` means. */
export interface TimeUnits {
  readonly unitNs: bigint;
  readonly originNs: bigint;
  readonly calendar: Calendar;
}

const UNITS: readonly (readonly [RegExp, bigint])[] = [
  [/^(weeks?|w)$/, 7n * NS_PER_DAY],
  [/^(days?|d)$/, NS_PER_DAY],
  [/^(hours?|hrs?|h)$/, 3600n * NS_PER_SECOND],
  [/^(minutes?|mins?|m)$/, 60n * NS_PER_SECOND],
  [/^(seconds?|secs?|s)$/, NS_PER_SECOND],
  [/^(millisec(ond)?s?|msecs?|ms)$/, 1_000_000n],
  [/^(microsec(ond)?s?|usecs?|us)$/, 1000n],
  [/^(nanosec(ond)?s?|nsecs?|ns)$/, 1n],
];
/** Beyond this a float is not a date: about 30 million years. */
const LATEST_NS = 1e24;

const nsPerUnit = (unit: string) => UNITS.find(([pattern]) => pattern.test(unit.toLowerCase()))?.[1];

export function hasTimeUnits({ units }: JsonObject): boolean {
  return typeof units === 'string' && /\ssince\s/i.test(units);
}

/** Whether an array holds instants, by its type or by its units. */
export function holdsTimes(array: ZarrArray, attributes = array.attributes): boolean {
  return (
    array.dtype.startsWith('datetime64') || (/^(u?int|float)/.test(array.dtype) && hasTimeUnits(attributes))
  );
}

export function parseTimeUnits(
  { units, calendar: name = 'standard' }: JsonObject,
  subject: string,
): TimeUnits {
  const calendar = typeof name === 'string' ? findCalendar(name) : undefined;
  if (!calendar)
    throw new ProblemError(
      'unsupported',
      `${subject} has the calendar ${quote(name)}, which is not supported. Read its stored numbers instead.`,
    );
  const [, unit = '', origin = ''] =
    /^\s*(\S+)\s+since\s(.*)$/i.exec(typeof units === 'string' ? units : '') ?? [];
  const isWholeMonths = calendar.name === '360_day' && /^months?$/i.test(unit);
  const unitNs = isWholeMonths ? 30n * NS_PER_DAY : nsPerUnit(unit);
  const originNs = parseTimestamp(origin, calendar)?.ns;
  if (unitNs !== undefined && originNs !== undefined) return { unitNs, originNs, calendar };
  throw new ProblemError(
    'invalid',
    `${subject} has the units ${quote(units)}, which give no time. Write them like "seconds since 1970-01-01".`,
  );
}

/** For a unit of a second, or a thousandth, a millionth or a billionth of one. */
export function timeUnitsText({ unitNs, originNs, calendar }: TimeUnits): string {
  const prefix = ['nano', 'micro', 'milli', ''][(String(unitNs).length - 1) / 3]!;
  return `${prefix}seconds since ${formatTimestamp(originNs, calendar).replace('Z', '')}`;
}

function timeAt(count: number | bigint, { unitNs, originNs }: TimeUnits): bigint | null {
  if (typeof count === 'bigint') return count === NOT_A_TIME ? null : originNs + count * unitNs;
  if (!(Math.abs(count * Number(unitNs)) < LATEST_NS)) return null;
  const whole = Math.floor(count);
  // Digits beyond the float's own precision are noise, and would print as 12:00:09.999999987.
  const grainNs = 10 ** Math.max(0, Math.ceil(Math.log10(Math.abs(count) * Number.EPSILON * Number(unitNs))));
  const fractionNs = Math.round(((count - whole) * Number(unitNs)) / grainNs) * grainNs;
  return originNs + BigInt(whole) * unitNs + BigInt(fractionNs);
}

function datetimeAt(count: bigint, unit: string): bigint {
  if (unit === 'Y' || unit === 'M') {
    const months = Number(count) * (unit === 'Y' ? 12 : 1);
    const years = Math.floor(months / 12);
    return BigInt(PROLEPTIC.dayOf([1970 + years, months - 12 * years + 1, 1])) * NS_PER_DAY;
  }
  const finer = ['ps', 'fs', 'as'].indexOf(unit);
  return finer >= 0 ? count / 1000n ** BigInt(finer + 1) : count * (nsPerUnit(unit) ?? 1n);
}

export interface Times {
  /** From 1970 in the calendar; null where missing. */
  readonly ns: (bigint | null)[];
  readonly calendar: Calendar;
}

/** Decodes values that were read from the array. Bounds take `attributes` from their axis. */
export function decodeTimes(array: ZarrArray, data: Data, attributes = array.attributes): Times {
  const numbers = decodeNumbers(array, data);
  const { dtype } = array;
  const each = (decode: (at: number) => bigint | null) =>
    Array.from(numbers, (number, at) => (Number.isNaN(number) ? null : decode(at)));
  if (isTime(dtype) && dtype.startsWith('datetime64')) {
    const { count, unit } = timeStepOf(dtype);
    return { ns: each((at) => datetimeAt((data[at] as bigint) * BigInt(count), unit)), calendar: PROLEPTIC };
  }
  const units = parseTimeUnits(attributes, array.label);
  const { scale, offset } = cfPacking(array);
  const exact = dtype.endsWith('int64') && scale === 1 && offset === 0 ? (data as BigInt64Array) : numbers;
  return { ns: each((at) => timeAt(exact[at]!, units)), calendar: units.calendar };
}

/** Seconds from 1970 in UTC, from CF times or datetime64; NaN where missing. Throws for other arrays. */
export async function readUnixSeconds(array: ZarrArray, selection?: Selection | null): Promise<Float64Array> {
  const { ns, calendar } = decodeTimes(array, (await array.read(selection)).data);
  if (!calendar.isReal) {
    throw new ProblemError(
      'unsupported',
      `${array.label} counts in the ${calendar.name} calendar, whose days are not real ones. Convert it to the standard calendar.`,
    );
  }
  return Float64Array.from(ns, (time) =>
    time === null ? NaN : Number(time / NS_PER_SECOND) + Number(time % NS_PER_SECOND) / 1e9,
  );
}
