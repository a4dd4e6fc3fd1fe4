import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { z } from 'zod';
import { optionShape } from '@/api/options';
import { isUrl } from '@/api/urls';
import { scannedOptions, type ScannedOptions } from '@/api/scan/options';
import { sourceLocations } from '../provenance';
import type { Scan } from './store';

const sourcesSchema = z.array(z.object({ ref: z.object({ uri: z.string() }) }));
const optionsSchema = z.object(optionShape(scannedOptions));

export const absolute = (path: string): string => (isUrl(path) ? path : resolve(path));

/** Those of some local files that are there. Sources may have gone since the scan. */
export async function existing(paths: readonly string[]): Promise<string[]> {
  const isThere = await Promise.all(paths.map(async (path) => !isUrl(path) && stat(path).catch(() => false)));
  return paths.filter((_, at) => isThere[at]);
}

/** The same options, with every file that they name changed. */
export function mapPaths(options: ScannedOptions, change: (path: string) => string): ScannedOptions {
  const { calibration, eventList, sources } = options;
  return {
    ...options,
    ...(calibration && { calibration: calibration.map((path) => change(path)) }),
    ...(eventList && { eventList: change(eventList) }),
    ...(sources && { sources: change(sources) }),
  };
}

/** What a scan was made from, with each file where it is now. */
export async function originsOf({ path, group: { attributes }, state }: Scan) {
  const sources = await sourceLocations(path, attributes);
  const firstUris =
    sourcesSchema.safeParse(attributes.boresight_sources).data?.map(({ ref }) => ref.uri) ?? [];
  const stored = optionsSchema.safeParse(attributes.boresight_options).data ?? optionsSchema.parse({});
  return {
    sources,
    events: sources.slice(0, state.inputs),
    options: mapPaths(stored, (file) => sources[firstUris.indexOf(pathToFileURL(file).href)] ?? file),
    software: String(attributes.boresight_software),
  };
}
