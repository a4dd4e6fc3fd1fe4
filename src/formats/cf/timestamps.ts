// A time is a bigint of nanoseconds from 1970 in its calendar: a float64 cannot hold that.
import { type Calendar, type CivilDate, dateOf } from './calendar';

export const NS_PER_SECOND = 1_000_000_000n;
export const NS_PER_DAY = 86_400n * NS_PER_SECOND;

const TIMESTAMP =
  /^([+-]?\d{1,6})(?:-(\d\d?)(?:-(\d\d?)(?:(?:T|\s+)(\d\d?)(?::(\d\d?)(?::(\d\d?)(?:\.(\d*))?)?)?)?)?)?\s*(?:Z|UTC|GMT)?\s*(?:([+-])(\d\d?):?(\d\d)?)?$/i;

export interface Timestamp {
  readonly ns: bigint;
  /** For a bare year or month, the start of the next one. */
  readonly periodEndNs: bigint | null;
}

/** ISO 8601 and CF's looser forms. No zone means UTC. Null if it is no date of the calendar. */
export function parseTimestamp(text: string, calendar: Calendar): Timestamp | null {
  const match = TIMESTAMP.exec(text.trim());
  if (!match) return null;
  const [
    ,
    year,
    month,
    day,
    hour = '0',
    minute = '0',
    second = '0',
    fraction = '',
    sign,
    zoneHours = '0',
    zoneMinutes = '0',
  ] = match;
  const date: CivilDate = [Number(year), Number(month ?? 1), Number(day ?? 1)];
  if (date[1] < 1 || date[1] > 12 || Number(hour) > 24 || Number(minute) > 59 || Number(second) > 60)
    return null;
  if (dateOf(calendar, calendar.dayOf(date)).join() !== date.join()) return null;
  const zoneSeconds = (sign === '-' ? -60 : 60) * (60 * Number(zoneHours) + Number(zoneMinutes));
  const seconds = 3600 * Number(hour) + 60 * Number(minute) + Number(second) - zoneSeconds;
  const startOf = (start: CivilDate) =>
    BigInt(calendar.dayOf(start)) * NS_PER_DAY + BigInt(seconds) * NS_PER_SECOND;
  const next: CivilDate =
    month === undefined || date[1] === 12 ? [date[0] + 1, 1, 1] : [date[0], date[1] + 1, 1];
  return {
    ns: startOf(date) + BigInt(fraction.padEnd(9, '0').slice(0, 9)),
    periodEndNs: day === undefined ? startOf(next) : null,
  };
}

/** ISO 8601, with as many decimals as it needs, in threes. Only Gregorian times end in Z. */
export function formatTimestamp(ns: bigint, calendar: Calendar): string {
  const inDay = ((ns % NS_PER_DAY) + NS_PER_DAY) % NS_PER_DAY;
  const [year, month, day] = dateOf(calendar, Number((ns - inDay) / NS_PER_DAY));
  const seconds = Number(inDay / NS_PER_SECOND);
  const two = (number: number) => String(Math.floor(number)).padStart(2, '0');
  const fraction = `.${String(inDay % NS_PER_SECOND).padStart(9, '0')}`.replace(/\.?(000)+$/, '');
  const date = `${year < 0 ? '-' : ''}${String(Math.abs(year)).padStart(4, '0')}-${two(month)}-${two(day)}`;
  const zone = calendar.isReal && calendar.name !== 'julian' ? 'Z' : '';
  return `${date}T${two(seconds / 3600)}:${two((seconds / 60) % 60)}:${two(seconds % 60)}${fraction}${zone}`;
}
