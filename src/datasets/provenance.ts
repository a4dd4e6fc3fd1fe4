import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { z } from 'zod';
import { isUrl } from '@/api/urls';
import { ProblemError } from '@/api/problem';
import { VERSION } from '@/api/version';
import { REF_CONVENTION } from '@/formats/zarr/ref-convention';
import { exists } from './locations';
import type { StoreOutput } from './output';

type Attributes = Readonly<Record<string, unknown>>;

/** The root attributes of a result: its kind and format version, and what it was made from. */
export function provenance({ kind, out, inputs, options }: StoreOutput, formatVersion: number): Attributes {
  const sources = inputs.map((input) => ({
    ref: { uri: isUrl(input) ? input : pathToFileURL(input).href, node: '/' },
    // Finds the source again when both have been moved together.
    ...(!isUrl(input) && { relative_path: relative(dirname(resolve(out)), input).replaceAll(sep, '/') }),
  }));
  return {
    boresight_kind: kind,
    boresight_version: formatVersion,
    boresight_complete_chunks: true,
    boresight_software: VERSION,
    boresight_options: options,
    boresight_sources: sources,
    zarr_conventions: [REF_CONVENTION],
  };
}

const sourcesSchema = z.array(
  z.object({ ref: z.object({ uri: z.string() }), relative_path: z.string().optional() }),
);

/** A file's address from another system, such as a Windows share, may be no path here: it is then simply not found. */
function locationOf(uri: string): string {
  try {
    return uri.startsWith('file:') ? fileURLToPath(uri) : uri;
  } catch {
    return uri;
  }
}

/** Where a result's sources are now: beside it as they were, or else where they were first. */
export async function sourceLocations(location: string, attributes: Attributes): Promise<string[]> {
  const sources = sourcesSchema.safeParse(attributes.boresight_sources).data ?? [];
  return Promise.all(
    sources.map(async ({ ref, relative_path: steps }) => {
      const beside = steps !== undefined && !isUrl(location) && resolve(location, '..', steps);
      if (beside && (await exists(beside).catch(() => false))) return beside;
      return locationOf(ref.uri);
    }),
  );
}

/** Refuses a store written in a later version of its format than this build knows. */
export function checkFormatVersion(location: string, attributes: Attributes, newestKnown: number): void {
  const version = attributes.boresight_version ?? 1;
  if (Number(version) <= newestKnown) return;
  throw new ProblemError(
    'unsupported',
    `${location} has format version ${JSON.stringify(version)}, and this Boresight reads up to version ` +
      `${newestKnown}. Update Boresight to open it.`,
  );
}
