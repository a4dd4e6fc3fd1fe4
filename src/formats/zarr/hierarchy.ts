import { ProblemError } from '@/api/problem';
import { damaged, explain, unsupported } from './faults';
import { isObject, type JsonObject, parseJson, quote, stringifyJson } from './json';
import { LIMITS } from './limits';
import type { Format, NodeDocument } from './metadata/types';
import { isLitter, joinPath } from './paths';
import { cannot, checkValueSize, type Store, updateKey } from './stores/store';
import { bufferOf, encodeText } from '@/formats/bytes/arrays';

/** Finds the nodes of a store. */
export interface Catalogue {
  /** `likely` is the format to try first. */
  load(path: string, likely?: Format): Promise<NodeDocument | null>;
  /** For listings, where a quicker source than the node's own files exists. */
  loadListed?(path: string): Promise<NodeDocument | null>;
  refresh?(): void;
  /** The names that may be children of a group; null if they cannot be known. */
  candidates(path: string): Promise<string[] | null>;
}

/** What all the nodes of one open store share. */
export interface Hierarchy {
  readonly store: Store;
  readonly catalogue: Catalogue;
  readonly writable: boolean;
}

export async function readJson(store: Store, key: string): Promise<JsonObject | undefined> {
  try {
    const options = { mostBytes: LIMITS.metadataBytes };
    const bytes = await store.get(key, options);
    if (!bytes) return undefined;
    checkValueSize(bytes.length, options);
    const value = parseJson(
      bufferOf(bytes)
        .toString()
        .replace(/^\ufeff/, ''),
    );
    // R writes an empty object as an empty list.
    if (Array.isArray(value) && value.length === 0) return {};
    if (!isObject(value)) throw damaged('it is not a JSON object');
    return value;
  } catch (error) {
    throw explain(error, `${store.location}: the metadata file ${key}`);
  }
}

const jsonBytes = (value: JsonObject): Uint8Array => encodeText(stringifyJson(value, 2));

/** Rewrites a metadata file from its latest content, while other writers wait. */
export function updateJson(
  store: Store,
  key: string,
  change: (latest: JsonObject | undefined) => JsonObject | Promise<JsonObject>,
): Promise<void> {
  return updateKey(store, key, async () => jsonBytes(await change(await readJson(store, key))));
}

export function checkWritable({ store, writable }: Hierarchy): void {
  if (writable) return;
  if (!('set' in store)) throw cannot(store, 'written to');
  throw new ProblemError(
    'forbidden',
    `${store.location} is open for reading only. Open it with the mode "update".`,
  );
}

export function metadataKey(path: string, { kind, format }: Pick<NodeDocument, 'kind' | 'format'>): string {
  return joinPath(path, format === 2 ? `.z${kind}` : 'zarr.json');
}

export function v3Document(stored: JsonObject): NodeDocument {
  const { zarr_format: version, node_type: kind, attributes } = stored;
  if (version === undefined) throw damaged('it names no Zarr format');
  if (version !== 3) throw unsupported(`the Zarr format ${quote(version)}`);
  if (kind !== 'array' && kind !== 'group') throw damaged(`its node type is ${quote(kind)}`);
  return { kind, format: 3, stored, attributes: isObject(attributes) ? attributes : {} };
}

type ReadJson = (key: string) => Promise<JsonObject | undefined>;

export async function loadV2(read: ReadJson, path: string): Promise<NodeDocument | null> {
  const array = await read(joinPath(path, '.zarray'));
  const stored = array ?? (await read(joinPath(path, '.zgroup')));
  if (!stored) return null;
  if ((stored.zarr_format ?? 2) !== 2) throw unsupported(`the Zarr format ${quote(stored.zarr_format)}`);
  const attributes = (await read(joinPath(path, '.zattrs'))) ?? {};
  return { kind: array ? 'array' : 'group', format: 2, stored, attributes };
}

/** The nodes' own files, which are the truth wherever they can be listed. */
export function fileCatalogue(store: Store): Catalogue {
  const read: ReadJson = (key) => readJson(store, key);
  const loadV3 = async (path: string) => {
    const stored = await read(joinPath(path, 'zarr.json'));
    return stored ? v3Document(stored) : null;
  };
  return {
    load: async (path, likely) =>
      likely === 2
        ? ((await loadV2(read, path)) ?? loadV3(path))
        : ((await loadV3(path)) ?? loadV2(read, path)),
    async candidates(path) {
      const entries = await store.list?.(path);
      return (
        entries?.filter(({ name, isFolder }) => isFolder && !isLitter(name)).map(({ name }) => name) ?? null
      );
    },
  };
}

export async function writeDocument(store: Store, path: string, document: NodeDocument): Promise<void> {
  const { format, stored, attributes } = document;
  const taken = new ProblemError(
    'exists',
    `${store.location} already has a node at /${path}. Choose another name, or remove it first.`,
  );
  // The node exists once its main file does, so that file is the lock and comes last.
  await updateJson(store, metadataKey(path, document), async (existing) => {
    if (existing) throw taken;
    if (format !== 2) return { ...stored, attributes };
    await updateJson(store, joinPath(path, '.zattrs'), () => attributes);
    return stored!;
  });
}
