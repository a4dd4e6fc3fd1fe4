import { EventEmitter } from 'node:events';
import { z } from 'zod';
import type { DatasetKindName } from '@/api/datasets/methods';
import type { RecentDataset } from '@/api/files/methods';
import { recall, remember } from './home';

const MOST_RECENT = 12;
const kind = z.custom<DatasetKindName>((name) => typeof name === 'string');
const recentList = z.array(z.object({ path: z.string(), kind, openedMs: z.number() }));

/** Tells the native menu. */
export const recentChanges = new EventEmitter<{ change: [] }>();
let lastChange: Promise<unknown> = Promise.resolve();

export async function recentDatasets(): Promise<RecentDataset[]> {
  return (await recall('recent', recentList)) ?? [];
}

/** One change at a time, since several datasets may be dropped together. */
function changeRecent(change: (list: RecentDataset[]) => RecentDataset[]): Promise<null> {
  const changed = lastChange.then(async () => {
    await remember('recent', change(await recentDatasets()));
    recentChanges.emit('change');
    return null;
  });
  lastChange = changed.catch(() => undefined);
  return changed;
}

export function addRecent(path: string, kind: DatasetKindName): Promise<null> {
  const added = { path, kind, openedMs: Date.now() };
  return changeRecent((list) => [added, ...list.filter((old) => old.path !== path)].slice(0, MOST_RECENT));
}

export function clearRecent(): Promise<null> {
  return changeRecent(() => []);
}
