// From an antenna's gain phases to the samples of one fit.
import type { Phases, Window } from '@/api/locit/types';
import { wrapRad } from '../fit/angles';

/** astrohack's tolerance. Windows of one scan can differ by seconds when they are flagged differently. */
const PAIRING_DAYS = 52 / 86400;

export interface Reading {
  readonly timeMjd: number;
  readonly fieldId: number;
  readonly phaseRad: number;
  readonly errorRad: number;
}

/** The readings of one frequency and polarisation, which share an instrumental phase. */
export interface Series<Item extends Reading = Reading> {
  readonly frequencyHz: number;
  readonly polarisation: number;
  readonly readings: readonly Item[];
}

export function readingsOf({ timeMjd, fieldId, phaseRad, errorRad }: Phases): Reading[] {
  return Array.from(timeMjd, (time, at) => ({
    timeMjd: time,
    fieldId: fieldId[at]!,
    phaseRad: phaseRad[at]!,
    errorRad: errorRad[at]!,
  }));
}

export function seriesOf(window: Window, polarisations: readonly number[], rereference: boolean): Series[] {
  return polarisations.map((polarisation) => {
    const parts = [window.phases[polarisation], rereference ? window.rereferenced[polarisation] : undefined];
    const readings = parts.flatMap((phases) => (phases ? readingsOf(phases) : []));
    return { frequencyHz: window.frequencyHz, polarisation, readings };
  });
}

/** Each reading of `a` with its partner in `b`: of the same source, nearest in time first, each used once. */
export function pairReadings<Item extends Reading>(
  a: readonly Item[],
  b: readonly Reading[],
): [Item, Reading][] {
  const byTime = (x: Reading, y: Reading) => x.timeMjd - y.timeMjd;
  const others = [...b].sort(byTime);
  const candidates: { one: Item; other: Reading; gap: number }[] = [];
  let next = 0;
  for (const one of [...a].sort(byTime)) {
    while (next < others.length && others[next]!.timeMjd < one.timeMjd) next++;
    for (const other of others.slice(Math.max(0, next - 1), next + 1)) {
      const gap = Math.abs(other.timeMjd - one.timeMjd);
      if (gap < PAIRING_DAYS && other.fieldId === one.fieldId) candidates.push({ one, other, gap });
    }
  }
  const [partners, taken] = [new Map<Item, Reading>(), new Set<Reading>()];
  for (const { one, other } of candidates.sort((x, y) => x.gap - y.gap)) {
    if (partners.has(one) || taken.has(other)) continue;
    partners.set(one, other);
    taken.add(other);
  }
  return a.flatMap((one) => (partners.has(one) ? [[one, partners.get(one)!]] : []));
}

/** The phase at the higher of two frequencies less that at the lower, for each polarisation. */
export function differences<Item extends Reading>(
  series: readonly Series<Item>[],
  lowHz: number,
  highHz: number,
): Series<Item>[] {
  return series
    .filter(({ frequencyHz }) => frequencyHz === highHz)
    .map(({ polarisation, readings }) => {
      const low = series.find((other) => other.frequencyHz === lowHz && other.polarisation === polarisation);
      const paired = pairReadings(readings, low?.readings ?? []).map(([high, partner]) => ({
        ...high,
        phaseRad: wrapRad(high.phaseRad - partner.phaseRad),
        errorRad: Math.hypot(high.errorRad, partner.errorRad),
      }));
      return { frequencyHz: highHz - lowHz, polarisation, readings: paired };
    });
}

export function frequenciesOf(series: readonly Series[]): number[] {
  return [...new Set(series.map(({ frequencyHz }) => frequencyHz))];
}

/** Where nothing was solved, a table can hold the same gain in every row without flagging it. */
export function isConstant({ readings }: Series): boolean {
  return readings.length > 1 && readings.every(({ phaseRad }) => phaseRad === readings[0]!.phaseRad);
}
