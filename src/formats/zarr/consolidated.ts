// Consolidated metadata: a snapshot, in one file, of every node below a group.
import { type Catalogue, fileCatalogue, loadV2, readJson, updateJson, v3Document } from './hierarchy';
import { mapLimited } from './concurrency';
import { tooLarge } from './faults';
import { isObject, type JsonObject, patchObject, stringifyJson } from './json';
import { LIMITS } from './limits';
import type { Format, NodeDocument } from './metadata/types';
import { ancestorsOf, joinPath, parentOf, relativePath } from './paths';
import type { Store } from './stores/store';

type Entries = [key: string, content: unknown][];

const snapshotKey = (path: string, format: Format) =>
  joinPath(path, format === 2 ? '.zmetadata' : 'zarr.json');
const byKey = ([a]: Entries[number], [b]: Entries[number]) => (a < b ? -1 : 1);
const inline = (metadata: JsonObject) => ({ kind: 'inline', must_understand: false, metadata });

/** The snapshot in the content of its file: keyed by file in version 2, and by node in version 3. */
function snapshotIn(file: JsonObject | undefined, format: Format): JsonObject | undefined {
  const holder = format === 2 ? file : file?.consolidated_metadata;
  return isObject(holder) && isObject(holder.metadata) ? holder.metadata : undefined;
}

export async function readSnapshot(
  store: Store,
  path: string,
  format: Format,
): Promise<JsonObject | undefined> {
  return snapshotIn(await readJson(store, snapshotKey(path, format)), format);
}

function entriesOf(path: string, { kind, format, stored, attributes }: NodeDocument): Entries {
  if (format === 2)
    return [
      [joinPath(path, `.z${kind}`), stored],
      [joinPath(path, '.zattrs'), attributes],
    ];
  if (path === '') return [];
  return [[path, patchObject(stored!, { consolidated_metadata: kind === 'group' ? inline({}) : undefined })]];
}

/** The entries of a node and of all below it, with paths that start at `relative`. */
async function gather(
  catalogue: Catalogue,
  path: string,
  relative: string,
  format: Format,
): Promise<Entries> {
  if (relative.split('/').length > LIMITS.groupDepth)
    throw tooLarge(`its groups are nested more than ${LIMITS.groupDepth} deep`);
  const document = await catalogue.load(path, format);
  if (document?.format !== format) return [];
  const names = document.kind === 'group' ? ((await catalogue.candidates(path)) ?? []).sort() : [];
  const below = await mapLimited(names, (name) =>
    gather(catalogue, joinPath(path, name), joinPath(relative, name), format),
  );
  return [...entriesOf(relative, document), ...below.flat()];
}

function writeSnapshot(
  store: Store,
  path: string,
  format: Format,
  entries: (old: JsonObject) => Promise<Entries>,
): Promise<void> {
  return updateJson(store, snapshotKey(path, format), async (file) => {
    // zarr-python needs the children of one group to stand together.
    const byParent = ([a]: Entries[number], [b]: Entries[number]) =>
      byKey([`${parentOf(a)}\0${a}`, null], [`${parentOf(b)}\0${b}`, null]);
    const metadata = Object.fromEntries((await entries(snapshotIn(file, format) ?? {})).sort(byParent));
    if (format === 2) return { metadata, zarr_consolidated_format: 1 };
    return patchObject(file ?? {}, { consolidated_metadata: inline(metadata) });
  });
}

export function consolidate(store: Store, path: string, format: Format): Promise<void> {
  return writeSnapshot(store, path, format, () => gather(fileCatalogue(store), path, '', format));
}

const nodeOfKey = (key: string, format: Format) => (format === 2 ? key.replace(/\/?\.z\w+$/, '') : key);

/** By path, a way to each node's metadata. */
export function nodesOfSnapshot(
  snapshot: JsonObject,
  format: Format,
): Map<string, () => Promise<NodeDocument | null>> {
  const read = (key: string) => Promise.resolve(isObject(snapshot[key]) ? snapshot[key] : undefined);
  const load = async (path: string) =>
    format === 2 ? loadV2(read, path) : v3Document((await read(path)) ?? {});
  return new Map(
    Object.keys(snapshot)
      .map((key) => nodeOfKey(key, format))
      .map((path) => [path, () => load(path)]),
  );
}

/** What a reader takes from an entry, without the fields that writers add or drop when they consolidate. */
function essenceOf(entry: unknown): string {
  const isSaid = ([key, value]: [string, unknown]) =>
    !/^(consolidated_metadata|dimension_separator)$/.test(key) &&
    !['null', '[]', '{}'].includes(stringifyJson(value));
  const plain = (value: unknown): unknown => {
    if (!isObject(value))
      return Array.isArray(value)
        ? value.map(plain)
        : typeof value === 'number' && !Number.isFinite(value)
          ? String(value)
          : value;
    return Object.entries(value)
      .filter(isSaid)
      .sort(byKey)
      .map(([key, item]) => [key, plain(item)]);
  };
  return stringifyJson(plain(entry ?? {}));
}

/** The paths at which a group's snapshot differs from the nodes' own files; null if it has none. */
export async function staleNodes(store: Store, path: string, format: Format): Promise<string[] | null> {
  const snapshot = await readSnapshot(store, path, format);
  if (!snapshot) return null;
  const files = fileCatalogue(store);
  // A node that cannot be read differs from its snapshot, and must not hide the others that do.
  const lenient: Catalogue = { ...files, load: (node) => files.load(node, format).catch(() => null) };
  const [listed, actual] = [
    new Map(Object.entries(snapshot)),
    new Map(await gather(lenient, path, '', format)),
  ];
  const differing = [...listed.keys(), ...actual.keys()].filter(
    (key) => essenceOf(listed.get(key)) !== essenceOf(actual.get(key)),
  );
  return [...new Set(differing.map((key) => nodeOfKey(key, format)))].sort();
}

/** Brings a changed, new or removed node up to date in every snapshot that covers it. */
export async function refreshSnapshots(store: Store, path: string, format: Format): Promise<void> {
  for (const group of format === 2 ? [path, ...ancestorsOf(path)] : ancestorsOf(path)) {
    if (!(await readSnapshot(store, group, format))) continue;
    const relative = relativePath(group, path);
    await writeSnapshot(store, group, format, async (old) => {
      const document = await fileCatalogue(store).load(path, format);
      const isGone = (node: string) => node === relative || (!document && node.startsWith(`${relative}/`));
      const kept = Object.entries(old).filter(([key]) => !isGone(nodeOfKey(key, format)));
      return [...kept, ...(document ? entriesOf(relative, document) : [])];
    });
  }
}
