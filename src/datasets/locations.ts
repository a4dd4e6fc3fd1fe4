import { lstat, realpath, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { isUrl } from '@/api/urls';
import { errorCode, ProblemError } from '@/api/problem';

/** Whether anything has this name, a broken link included. */
export async function exists(path: string): Promise<boolean> {
  try {
    await lstat(path);
    return true;
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return false;
    throw error;
  }
}

/** For a user's own file or folder that has the name of one of our working files. */
export function inTheWay(path: string): ProblemError {
  return new ProblemError(
    'exists',
    `${path} is in the way, and Boresight did not make it. Move it, or choose another output.`,
  );
}

/** The absolute path with links followed. Its last parts need not exist yet. */
export async function canonicalPath(path: string): Promise<string> {
  const absolute = resolve(path);
  try {
    return await realpath(absolute);
  } catch (error) {
    if (errorCode(error) !== 'ENOENT' || dirname(absolute) === absolute) throw error;
    return join(await canonicalPath(dirname(absolute)), basename(absolute));
  }
}

/** Whether a canonical path is the folder, or lies below it. */
export function isWithin(path: string, folder: string): boolean {
  const steps = relative(folder, path);
  return steps !== '..' && !steps.startsWith(`..${sep}`) && !isAbsolute(steps);
}

/** Files whose change means that a dataset has changed, in Zarr 3, Zarr 2 and CASA. */
const WATCHED_FILES = [
  ...['', 'zarr.json', '.zattrs', 'table.dat'],
  ...['waveform', 'waveform/zarr.json', 'waveform/.zarray'],
  // People correct these in place from Python, which touches no metadata.
  ...['position/c/0/0', 'position/0.0', 'delay/c/0', 'delay/0'],
];

/** Changes when a dataset is replaced or grows: the key of caches, and part of a job's fingerprint. */
export async function stampOf(location: string): Promise<string> {
  if (isUrl(location)) return location;
  const path = await realpath(location);
  const stamps = WATCHED_FILES.map(async (name) => {
    const found = await stat(join(path, name)).catch(() => undefined);
    // A folder's own time moves whenever a file manager leaves a file in it.
    return found?.isDirectory() ? found.ino : `${found?.size ?? ''}@${found?.mtimeMs ?? ''}`;
  });
  return [path, ...(await Promise.all(stamps))].join('|');
}
