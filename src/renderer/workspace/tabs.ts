import { create } from 'zustand';
import type { DatasetKindName } from '@/api/datasets/methods';
import type { ViewState } from '@/api/files/methods';
import { ProblemError } from '@/api/problem';
import { call, refresh } from '../client';
import { reportProblem } from './toasts';
import { createViewStore, restoreViewStore, type ViewStore } from './view-state';

/** What a dataset's view is given. */
export interface ViewProps {
  readonly path: string;
  readonly kind: DatasetKindName;
}

export interface ImportViewProps {
  /** Grows when more is dropped. */
  readonly paths: readonly string[];
  readonly onPathsChange: (paths: readonly string[]) => void;
  readonly onClose: () => void;
}

interface TabBase {
  readonly id: string;
  readonly store: ViewStore;
}
export type DatasetTab = TabBase & ViewProps & { readonly stamp: string; readonly revision: number };
export type ImportTab = TabBase & { readonly kind: 'import'; readonly paths: readonly string[] };
export type Tab = DatasetTab | ImportTab | (TabBase & { readonly kind: 'delay-table' });

export const HOME = 'home';
const IMPORT = 'import';

export const useTabs = create<{ readonly tabs: readonly Tab[]; readonly activeId: string }>(() => ({
  tabs: [],
  activeId: HOME,
}));

const findTab = (id: string) => useTabs.getState().tabs.find((tab) => tab.id === id);

function putTab(tab: Tab): void {
  useTabs.setState(({ tabs }) => ({
    tabs: findTab(tab.id) ? tabs.map((old) => (old.id === tab.id ? tab : old)) : [...tabs, tab],
  }));
}

export function showTab(activeId: string): void {
  useTabs.setState({ activeId });
}

export function closeTab(id: string): void {
  useTabs.setState(({ tabs, activeId }) => {
    const at = tabs.findIndex((tab) => tab.id === id);
    const neighbour = tabs[at + 1] ?? tabs[at - 1];
    return {
      tabs: tabs.filter((tab) => tab.id !== id),
      activeId: activeId === id && at >= 0 ? (neighbour?.id ?? HOME) : activeId,
    };
  });
}

export interface OpenOptions {
  /** Values for the view's `useViewState` keys. */
  readonly state?: ViewState;
  /** Another view than the dataset's own: `zarr` explores its arrays. */
  readonly as?: DatasetKindName;
  /** The path of a tab that this one takes the place of, such as a job's `.partial`. */
  readonly replacing?: string;
}

async function showDataset(
  path: string,
  kind: DatasetKindName,
  { state, replacing }: OpenOptions,
): Promise<void> {
  const id = `${kind}:${path}`;
  const [stamp, restored] = await Promise.all([call('files.stamp', { path }), restoreViewStore(path, kind)]);
  const open = findTab(id) as DatasetTab | undefined;
  const isCurrent = open?.stamp === stamp;
  if (!isCurrent) void refresh(path);
  const store = open?.store ?? restored;
  if (state) store.setState(state);
  if (!isCurrent) putTab({ id, kind, path, stamp, store, revision: (open?.revision ?? 0) + 1 });
  showTab(id);
  if (replacing !== undefined && replacing !== path) closeTab(`${kind}:${replacing}`);
  if (!path.endsWith('.partial')) call('files.addRecent', { path }).catch(() => undefined);
}

/** Opens a dataset in a tab, or shows the tab that it has. A failure is shown to the user, not thrown. */
export async function openDataset(path: string, options: OpenOptions = {}): Promise<void> {
  try {
    const kind = options.as ?? (await call('datasets.recognise', { path }));
    if (!kind) throw new ProblemError('invalid', `${path} is neither a Zarr store nor a CASA table.`);
    await showDataset(path, kind, options);
  } catch (error) {
    reportProblem(error);
  }
}

export function setImportPaths(paths: readonly string[]): void {
  putTab({ id: IMPORT, kind: 'import', paths, store: findTab(IMPORT)?.store ?? createViewStore() });
}

/** Calibrating from a table of delays is the one job that starts from no dataset. */
export function showDelayTable(): void {
  const id = 'delay-table';
  putTab({ id, kind: id, store: findTab(id)?.store ?? createViewStore() });
  showTab(id);
}

/** Datasets get a tab each; the other paths go to the import view together. */
export async function openPaths(paths: readonly string[]): Promise<void> {
  const others: string[] = [];
  for (const path of paths) {
    const kind = await call('datasets.recognise', { path }).catch(reportProblem);
    if (kind === null) others.push(path);
    else if (kind) await openDataset(path, { as: kind });
  }
  if (others.length === 0) return;
  const earlier = (findTab(IMPORT) as ImportTab | undefined)?.paths ?? [];
  setImportPaths([...new Set([...earlier, ...others])]);
  showTab(IMPORT);
}

/** Reloads what is shown of any open dataset that has changed on disk, so that no old result passes for new. */
export async function refreshChangedDatasets(): Promise<void> {
  for (const tab of useTabs.getState().tabs) {
    if (!('path' in tab)) continue;
    const stamp = await call('files.stamp', { path: tab.path }).catch(() => tab.stamp);
    if (stamp === tab.stamp || findTab(tab.id) !== tab) continue;
    putTab({ ...tab, stamp });
    void refresh(tab.path);
  }
}
