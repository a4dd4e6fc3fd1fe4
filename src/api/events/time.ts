import { readNumber } from '../values';

const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(?:(:\d\d)(\.\d+)?)?\s*(Z|UTC|[+-]\d\d:?\d\d)?)?$/i;

/** Unix seconds from Unix seconds or ISO 8601, which is UTC unless it has an offset. Otherwise NaN. */
export function readTime(text: string): number {
  const match = ISO_TIME.exec(text.trim().replaceAll('/', '-'));
  if (!match) return readNumber(text);
  const [, date = '', minutes = '00:00', seconds = ':00', fraction = '0', zone = 'Z'] = match;
  // Date.parse takes 31 February as a day in March.
  if (new Date(date).getUTCDate() !== Number(date.slice(8))) return NaN;
  const offset = /^[+-]/.test(zone) ? `${zone.slice(0, 3)}:${zone.slice(-2)}` : 'Z';
  return Date.parse(`${date}T${minutes}${seconds}${offset}`) / 1000 + Number(fraction);
}

/** "2021-08-18 14:03:07.250", in UTC. A time beyond the calendar stays a number. */
export function formatUtc(unixSeconds: number): string {
  const date = new Date(Math.round(unixSeconds * 1000));
  if (Number.isNaN(date.getTime())) return String(unixSeconds);
  return date.toISOString().replace('T', ' ').slice(0, -1);
}
