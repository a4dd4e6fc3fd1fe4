// The ways of finding nodes, other than by their own files alone.
import { nodesOfSnapshot, readSnapshot } from './consolidated';
import { type Catalogue, fileCatalogue, readJson } from './hierarchy';
import { isObject } from './json';
import type { NodeDocument } from './metadata/types';
import { isLitter, joinPath } from './paths';
import { KeyTree } from './stores/key-tree';
import type { Store } from './stores/store';

/** How far a folder without metadata is searched for nodes. */
const [SEARCH_DEPTH, SEARCH_FOLDERS] = [4, 100];

const implicitGroup = (format: NodeDocument['format']): NodeDocument => ({
  kind: 'group',
  format,
  stored: null,
  attributes: {},
});

/** The pre-final version 3 keeps all metadata under meta/root, and its groups need no file. */
function draftCatalogue(store: Store): Catalogue {
  const list = async (path: string) => store.list?.(joinPath('meta/root', path));
  return {
    async load(path) {
      for (const kind of ['array', 'group'] as const) {
        const stored = await readJson(store, `${joinPath('meta/root', path)}.${kind}.json`);
        if (stored)
          return {
            kind,
            format: '3-draft',
            stored,
            attributes: isObject(stored.attributes) ? stored.attributes : {},
          };
      }
      return path === '' || (await list(path))?.length ? implicitGroup('3-draft') : null;
    },
    async candidates(path) {
      const names = (await list(path))?.map(({ name }) => name.replace(/\.(array|group)\.json$/, ''));
      return names ? [...new Set(names)].filter((name) => !isLitter(name)) : null;
    },
  };
}

/**
 * For a store that cannot be listed. The snapshot gives the whole tree at once, but it may be stale, so a
 * node that is asked for by name is read from its own files wherever the store serves them.
 */
function snapshotCatalogue(store: Store, hasOwnFiles: boolean, format: 2 | 3): Catalogue {
  const own = fileCatalogue(store);
  let nodes:
    | Promise<{ documents: Map<string, () => Promise<NodeDocument | null>>; tree: KeyTree<true> } | undefined>
    | undefined;
  const snapshot = () =>
    (nodes ??= readSnapshot(store, '', format).then(
      (entries) => {
        if (!entries) return undefined;
        const [documents, tree] = [nodesOfSnapshot(entries, format), new KeyTree<true>()];
        for (const path of documents.keys()) tree.set(path, true);
        return { documents, tree };
      },
      (error: unknown) => {
        nodes = undefined;
        throw error;
      },
    ));
  const listed = async (path: string) => (await snapshot())?.documents.get(path)?.() ?? null;
  return {
    load: (path) => (hasOwnFiles ? own.load(path, format) : listed(path)),
    loadListed: listed,
    candidates: async (path) => (await snapshot())?.tree.list(path).map(({ name }) => name) ?? null,
    refresh: () => (nodes = undefined),
  };
}

/** Takes a folder that has no metadata for a group if nodes lie below it, as at the top of astrohack's stores. */
function withImplicitGroups(files: Catalogue): Catalogue {
  const firstBelow = async (
    path: string,
    depth: number,
    budget: { folders: number },
  ): Promise<NodeDocument | null> => {
    for (const name of depth > 0 ? ((await files.candidates(path)) ?? []) : []) {
      if (budget.folders-- <= 0) break;
      const found =
        (await files.load(joinPath(path, name))) ??
        (await firstBelow(joinPath(path, name), depth - 1, budget));
      if (found) return found;
    }
    return null;
  };
  return {
    ...files,
    async load(path, likely) {
      const document = await files.load(path, likely);
      const below = !document && (await firstBelow(path, SEARCH_DEPTH, { folders: SEARCH_FOLDERS }));
      return below ? implicitGroup(below.format) : document;
    },
  };
}

export async function catalogueOf(store: Store, implicitGroups: boolean): Promise<Catalogue> {
  const root = await readJson(store, 'zarr.json');
  if (typeof root?.zarr_format === 'string' && root.zarr_format.includes('/')) return draftCatalogue(store);
  const files = fileCatalogue(store);
  if ('list' in store) return implicitGroups ? withImplicitGroups(files) : files;
  return snapshotCatalogue(store, (await files.load('')) !== null, root ? 3 : 2);
}
