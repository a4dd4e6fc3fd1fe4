import { z } from 'zod';

/** One raster: its scans, and the references of each mapping antenna. */
export interface MapEntry {
  readonly scans: readonly number[];
  readonly ant: Readonly<Record<string, readonly string[]>>;
}

/** astrohack's observation dictionary: `ddi_N`, then `map_N`. */
export type Dictionary = Readonly<Record<string, Readonly<Record<string, MapEntry>>>>;

export interface NumberedMap extends MapEntry {
  readonly ddi: number;
  readonly map: number;
}

/** The number in a key such as `ddi_3`. */
export const keyNumber = (key: string): number => Number(key.slice(key.indexOf('_') + 1));

export const compareNames = (a: string, b: string): number => Number(a > b) - Number(a < b);

export function listMaps(dictionary: Dictionary): NumberedMap[] {
  return Object.entries(dictionary)
    .flatMap(([ddi, maps]) =>
      Object.entries(maps).map(([map, entry]) => ({ ...entry, ddi: keyNumber(ddi), map: keyNumber(map) })),
    )
    .sort((a, b) => a.ddi - b.ddi || a.map - b.map);
}

export function toDictionary(maps: readonly NumberedMap[]): Dictionary {
  const dictionary: Record<string, Record<string, MapEntry>> = {};
  for (const { ddi, map, scans, ant } of maps)
    (dictionary[`ddi_${ddi}`] ??= {})[`map_${map}`] = { scans, ant };
  return dictionary;
}

/** A user's dictionary. A map without a DDI applies to every selected one. */
export const givenMapsSchema = z
  .array(
    z.object({
      ddi: z.int().min(0).optional(),
      map: z.int().min(0),
      scans: z.array(z.int()).readonly(),
      ant: z.record(z.string(), z.array(z.string()).readonly()),
    }),
  )
  .readonly();
export type GivenMap = MapEntry & { readonly ddi?: number | undefined; readonly map: number };
