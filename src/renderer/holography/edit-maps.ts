import { compareNames, type MapEntry, type NumberedMap } from '@/api/holography/dictionary';

const without = (names: readonly string[], name: string) => names.filter((other) => other !== name);

/** A new mapping antenna takes every antenna that is not mapping as a reference, and stops being one itself. */
export function setMapping(
  entry: MapEntry,
  name: string,
  isMapping: boolean,
  allNames: readonly string[],
): MapEntry {
  const others = Object.entries(entry.ant).filter(([other]) => other !== name);
  if (!isMapping) return { ...entry, ant: Object.fromEntries(others) };
  const references = without(allNames, name).filter((other) => !Object.hasOwn(entry.ant, other));
  const entries = [
    ...others.map(([other, own]) => [other, without(own, name)] as const),
    [name, references] as const,
  ];
  return { ...entry, ant: Object.fromEntries(entries.sort(([a], [b]) => compareNames(a, b))) };
}

export function toggleReference(entry: MapEntry, mapping: string, reference: string): MapEntry {
  const own = entry.ant[mapping] ?? [];
  const changed = own.includes(reference) ? without(own, reference) : [...own, reference].sort(compareNames);
  return { ...entry, ant: { ...entry.ant, [mapping]: changed } };
}

/** Which entries an edit reaches: one map in one DDI, or in all of them. */
export interface Reach {
  readonly map: number;
  readonly ddi: number | 'all';
}

const isReached = (entry: NumberedMap, { map, ddi }: Reach) =>
  entry.map === map && (ddi === 'all' || entry.ddi === ddi);

export function replaceMap(
  maps: readonly NumberedMap[],
  reach: Reach,
  { scans, ant }: MapEntry,
): NumberedMap[] {
  return maps.map((entry) => (isReached(entry, reach) ? { ...entry, scans, ant } : entry));
}

export function removeMap(maps: readonly NumberedMap[], reach: Reach): NumberedMap[] {
  return maps.filter((entry) => !isReached(entry, reach));
}

export const nextMapNumber = (maps: readonly NumberedMap[]): number =>
  Math.max(...maps.map(({ map }) => map)) + 1;

export function copyMap(maps: readonly NumberedMap[], reach: Reach): NumberedMap[] {
  const map = nextMapNumber(maps);
  return [...maps, ...maps.filter((entry) => isReached(entry, reach)).map((entry) => ({ ...entry, map }))];
}
