import { z } from 'zod';
import type { DatasetKindName } from '@/api/datasets/methods';
import { method } from '../method';
import { inputPath } from '../paths';

export interface FileEntry {
  readonly path: string;
  readonly isFolder: boolean;
}

export interface RecentDataset {
  readonly path: string;
  readonly kind: DatasetKindName;
  readonly openedMs: number;
}

export const themeChoice = z.enum(['system', 'light', 'dark']);
export type ThemeChoice = z.output<typeof themeChoice>;
export type ViewState = Readonly<Record<string, unknown>>;

const view = { path: inputPath, view: z.string() };

export const filesMethods = {
  /** What a folder holds. */
  'files.list': method(z.object({ path: inputPath })).returns<FileEntry[]>(),
  /** The paths themselves, and those beside them that the caller may reach. */
  'files.listBeside': method(z.object({ paths: z.array(inputPath) })).returns<FileEntry[]>(),
  /** Changes when the dataset is replaced or grows. */
  'files.stamp': method(z.object({ path: inputPath })).returns<string>(),
  /** The path of the example run, which is simulated on first use. */
  'files.example': method(z.object({})).returns<string>(),
  'files.recent': method(z.object({})).returns<RecentDataset[]>(),
  'files.addRecent': method(z.object({ path: inputPath })).returns<null>(),
  'files.clearRecent': method(z.object({})).returns<null>(),
  'files.theme': method(z.object({})).returns<ThemeChoice>(),
  'files.setTheme': method(z.object({ theme: themeChoice })).returns<null>(),
  'files.viewState': method(z.object(view)).returns<ViewState>(),
  'files.setViewState': method(
    z.object({ ...view, state: z.record(z.string(), z.unknown()) }),
  ).returns<null>(),
};
