import { createHash } from 'node:crypto';
import { readdir, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { z } from 'zod';
import { type FileEntry, type filesMethods, themeChoice } from '@/api/files/methods';
import { isUrl } from '@/api/urls';
import { stampOf } from '@/datasets/locations';
import { recogniseDataset } from '@/datasets/registry';
import type { Context, Handlers } from '../handler';
import { exampleRun } from './example';
import { recall, remember } from './home';
import { addRecent, clearRecent, recentDatasets } from './recent';

async function keepReachable<T extends { path: string }>(items: T[], { checkPath }: Context): Promise<T[]> {
  const checks = await Promise.allSettled(items.map(({ path }) => checkPath({ path, access: 'read' })));
  return items.filter((_, at) => checks[at]!.status === 'fulfilled');
}

async function entriesOf(paths: readonly string[], context: Context): Promise<FileEntry[]> {
  const reachable = await keepReachable(
    [...new Set(paths)].map((path) => ({ path })),
    context,
  );
  const entries = reachable.map(async ({ path }) => {
    const found = await stat(path).catch(() => undefined);
    return { path, isFolder: found?.isDirectory() ?? false };
  });
  return Promise.all(entries);
}

async function pathsIn(folder: string): Promise<string[]> {
  const names = (await readdir(folder)).filter((name) => !name.startsWith('.'));
  return names.sort(new Intl.Collator('en', { numeric: true }).compare).map((name) => join(folder, name));
}

function viewFile(path: string, view: string): string {
  return `views/${createHash('sha256').update(`${view}:${path}`).digest('hex').slice(0, 32)}`;
}

export const handlers: Handlers<typeof filesMethods> = {
  'files.list': async ({ path }, context) => entriesOf(await pathsIn(path), context),
  async 'files.listBeside'({ paths }, context) {
    const folders = new Set(paths.filter((path) => !isUrl(path)).map((path) => dirname(path)));
    const beside = await Promise.all([...folders].map((folder) => pathsIn(folder).catch(() => [])));
    return entriesOf([...paths, ...beside.flat()], context);
  },
  'files.stamp': ({ path }) => stampOf(path),
  'files.example': (_request, context) => exampleRun(context),
  'files.recent': async (_request, context) => keepReachable(await recentDatasets(), context),
  async 'files.addRecent'({ path }) {
    const kind = await recogniseDataset(path);
    return kind && addRecent(path, kind);
  },
  'files.clearRecent': clearRecent,
  'files.theme': async () => (await recall('theme', themeChoice)) ?? 'system',
  'files.setTheme': ({ theme }) => remember('theme', theme),
  'files.viewState': async ({ path, view }) =>
    (await recall(viewFile(path, view), z.record(z.string(), z.unknown()))) ?? {},
  'files.setViewState': ({ path, view, state }) => remember(viewFile(path, view), state),
};
