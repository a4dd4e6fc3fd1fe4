import { readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { type GivenMap, keyNumber } from '@/api/holography/dictionary';
import { ProblemError } from '@/api/problem';
import { parseJson } from '@/formats/zarr';
import { DICTIONARY_FILE, HOLOG_INPUT_FILE } from './layout';
import { readStoreJson } from './read-store';

const MOST_JSON_BYTES = 2 ** 26;
const EXAMPLE = '{"ddi_0": {"map_0": {"scans": [3, 5], "ant": {"ea06": ["ea04", "ea11"]}}}}';

const oneOrMany = <T>(item: z.ZodType<T>, complaint: string) =>
  z.union([z.array(item), item.transform((only) => [only])], complaint);
const keyed = <T>(prefix: string, item: z.ZodType<T>) =>
  z.record(
    z.string().regex(new RegExp(`^${prefix}_(0|[1-9]\\d{0,8})$`)),
    item,
    `must be of the form ${prefix}_N: {...}`,
  );
const mapsSchema = keyed(
  'map',
  z.object(
    {
      scans: oneOrMany(z.int(), 'must be a scan number or a list of them'),
      ant: z.record(
        z.string(),
        oneOrMany(z.string(), 'must list the names of references'),
        'must give the references of each mapping antenna',
      ),
    },
    'must hold "scans" and "ant"',
  ),
);

async function readJsonFile(path: string): Promise<unknown> {
  const found = await stat(path);
  if (!found.isFile() || found.size > MOST_JSON_BYTES) {
    throw new ProblemError(
      'too-large',
      `${path} is not a JSON file of at most 64 MB. Check that it is the right file.`,
    );
  }
  // PowerShell saves what a command prints as UTF-16.
  const bytes = await readFile(path);
  const text = new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-8').decode(bytes);
  try {
    return parseJson(text);
  } catch (error) {
    throw new ProblemError('invalid', `${path}: ${(error as Error).message}. Mend it, or copy it again.`);
  }
}

/** astrohack 0.5.2 encodes its dictionary twice. */
function decodedAgain(document: unknown): unknown {
  try {
    return typeof document === 'string' ? JSON.parse(document) : document;
  } catch {
    return document;
  }
}

/** A dictionary with or without its level of DDIs. */
function parseDictionary(encoded: unknown, path: string): GivenMap[] {
  const document = decodedAgain(encoded);
  const parse = <T>(schema: z.ZodType<T>) => {
    const { data, error } = schema.safeParse(document);
    if (data && Object.keys(data).length > 0) return data;
    const issue = error?.issues[0];
    const fault = issue ? `${issue.path.join('.') || 'it'} ${issue.message}` : 'it is empty';
    throw new ProblemError(
      'invalid',
      `${path} is not an observation dictionary: ${fault}. Write it like ${EXAMPLE}.`,
    );
  };
  const listed = (maps: z.output<typeof mapsSchema>, ddi?: number) =>
    Object.entries(maps).map(([key, entry]) => ({ ...entry, ddi, map: keyNumber(key) }));
  if (document instanceof Object && Object.keys(document)[0]?.startsWith('map_'))
    return listed(parse(mapsSchema));
  return Object.entries(parse(keyed('ddi', mapsSchema))).flatMap(([key, maps]) =>
    listed(maps, keyNumber(key)),
  );
}

/** The dictionary that a .holog.zarr was made with. astrohack 0.5.2 records it only if the user gave one. */
export async function recordedDictionary(store: string): Promise<GivenMap[] | undefined> {
  const used = await readStoreJson(store, DICTIONARY_FILE);
  if (used !== undefined) return parseDictionary(used, join(store, DICTIONARY_FILE));
  const { data } = z
    .object({ holog_obs_dict: z.looseObject({}) })
    .safeParse(await readStoreJson(store, HOLOG_INPUT_FILE));
  return data && parseDictionary(data.holog_obs_dict, join(store, HOLOG_INPUT_FILE));
}

/** From a JSON file, or from a .holog.zarr. */
export async function readDictionary(path: string): Promise<GivenMap[]> {
  if (!(await stat(path)).isDirectory()) return parseDictionary(await readJsonFile(path), path);
  const recorded = await recordedDictionary(path);
  if (recorded) return recorded;
  throw new ProblemError(
    'invalid',
    `${path} holds no observation dictionary. Make one with "boresight holog-obs-dict".`,
  );
}
