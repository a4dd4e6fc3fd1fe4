// The working folders beside an output: `OUT.partial` and `OUT.replaced`. Each step leaves them so that a kill loses nothing.
import { lstat, mkdir, readdir, readFile, rename, rm, rmdir, truncate, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { exists, inTheWay } from './locations';

/** Marks a folder as ours, and holds the fingerprint of the job that was writing it. */
export const JOB_FILE = '.boresight-job';

/** Empty if there is nothing to resume. */
export function fingerprintIn(partial: string): Promise<string> {
  return readFile(join(partial, JOB_FILE), 'utf8').catch(() => '');
}

/** Makes an empty, marked folder, in place of any that an earlier job left. */
export async function beginPartial(partial: string, fingerprint: string): Promise<void> {
  if (await exists(partial)) await removePartial(partial);
  await mkdir(partial);
  try {
    await writeFile(join(partial, JOB_FILE), fingerprint);
  } catch (error) {
    await removePartial(partial).catch(() => undefined);
    throw error;
  }
}

/** Removes a folder only if it is ours, and needs no free space. Its mark goes last, so that a kill leaves it ours. */
export async function removePartial(folder: string): Promise<void> {
  if (!(await lstat(folder)).isDirectory()) throw inTheWay(folder);
  const names = await readdir(folder);
  if (names.length === 0) return rmdir(folder);
  if (!names.includes(JOB_FILE)) throw inTheWay(folder);
  // Emptied first, so that what a kill leaves of it is never resumed.
  await truncate(join(folder, JOB_FILE));
  for (const name of names.filter((entry) => entry !== JOB_FILE)) {
    await rm(join(folder, name), { recursive: true, force: true });
  }
  await rm(folder, { recursive: true, force: true });
}

/** Renames a whole partial. An earlier output steps aside for it, and comes back if that fails. */
export async function putInPlace(partial: string, out: string): Promise<void> {
  if (await exists(out)) {
    await writeFile(join(out, JOB_FILE), '');
    await rename(out, `${out}.replaced`);
  }
  try {
    await rename(partial, out);
    await rm(join(out, JOB_FILE));
  } finally {
    await restoreReplaced(out);
  }
}

/** Ends a replacement, also one that was killed between its two renames. */
export async function restoreReplaced(out: string): Promise<void> {
  const replaced = `${out}.replaced`;
  if (!(await exists(replaced))) return;
  if ((await exists(out)) || (await lacksMark(replaced))) return removePartial(replaced);
  await rename(replaced, out);
  await rm(join(out, JOB_FILE));
}

const lacksMark = async (folder: string) => !(await exists(join(folder, JOB_FILE)).catch(() => false));
