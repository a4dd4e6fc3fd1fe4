import { constants, type Dirent } from 'node:fs';
import { readdir, rm, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { errorCode, ProblemError } from '@/api/problem';
import { damaged } from '../faults';
import { files, readPart } from './files';
import { replaceFile } from './replace-file';
import {
  type Change,
  checkValueSize,
  type Entry,
  type GetOptions,
  type RangeReader,
  spanOf,
  type Store,
} from './store';

export interface FolderOptions {
  /** Follows symbolic links that lead out of the folder. BORESIGHT_FOLLOW_LINKS=1 sets the default. */
  readonly followLinks?: boolean;
}

/** Opening a named pipe must not wait for a writer. Windows has neither the pipes nor the flag. */
const READ_FLAGS = constants.O_RDONLY | constants.O_NONBLOCK;
const CLIMBS = sep === '/' ? /(^|\/)\.\.(\/|$)|\0/ : /(^|\/)\.\.(\/|$)|[\0\\:]/;

const isAbsence = (error: unknown) => errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR';

/** A folder that exists. */
export class FolderStore implements Store {
  readonly location: string;
  readonly #followLinks: boolean;
  /** With links followed, and a separator at its end. */
  #root: string | undefined;

  constructor(
    location: string,
    { followLinks = process.env.BORESIGHT_FOLLOW_LINKS === '1' }: FolderOptions = {},
  ) {
    this.location = location;
    this.#followLinks = followLinks;
  }

  async get(key: string, options?: GetOptions): Promise<Uint8Array | undefined> {
    const opened = await this.#open(key);
    if (!opened) return undefined;
    try {
      checkValueSize(opened.size, options);
      return await readPart(opened.file, 0, opened.size);
    } finally {
      await files.close(opened.file);
    }
  }

  async openRanges(key: string): Promise<RangeReader | undefined> {
    const opened = await this.#open(key);
    return (
      opened && {
        read(range) {
          const { start, end } = spanOf(range, opened.size);
          return readPart(opened.file, start, end);
        },
        close: async () => files.close(opened.file),
      }
    );
  }

  async size(key: string): Promise<number | undefined> {
    const path = await this.#find(key);
    return path === undefined ? undefined : (await stat(path)).size;
  }

  async list(folder: string): Promise<Entry[]> {
    const path = await this.#find(folder);
    if (path === undefined) return [];
    const describe = async (entry: Dirent) => {
      const target = entry.isSymbolicLink() ? await stat(join(path, entry.name)).catch(() => entry) : entry;
      return { name: entry.name, isFolder: target.isDirectory() };
    };
    try {
      return await Promise.all((await readdir(path, { withFileTypes: true })).map(describe));
    } catch (error) {
      if (isAbsence(error)) return [];
      throw error;
    }
  }

  set(key: string, bytes: Uint8Array): Promise<void> {
    return this.update(key, () => Promise.resolve(bytes));
  }

  delete(key: string): Promise<void> {
    return this.update(key, () => Promise.resolve(undefined));
  }

  async update(key: string, change: Change): Promise<void> {
    await replaceFile(await this.#place(key), change);
  }

  /** Renames it first, so that a kill leaves the node whole or gone. */
  async removeFolder(folder: string): Promise<void> {
    const path = await this.#place(folder);
    const doomed = join(dirname(path), `.${basename(path)}.removed`);
    await rm(doomed, { recursive: true, force: true });
    try {
      await files.rename(path, doomed);
    } catch (error) {
      if (!isAbsence(error)) throw error;
    }
    await rm(doomed, { recursive: true, force: true });
  }

  /** The real path of a key, or undefined if it is absent. */
  async #find(key: string): Promise<string | undefined> {
    const root = (this.#root ??= join(await files.realpath(resolve(this.location)), sep));
    if (CLIMBS.test(key))
      throw new ProblemError('forbidden', `${this.location}: the key ${key} leads out of the store.`);
    let path: string;
    try {
      path = await files.realpath(root + key);
    } catch (error) {
      if (!isAbsence(error)) throw error;
      // Throws if the whole store has gone with its drive, which must not read as absent chunks.
      await files.realpath(root);
      if (errorCode(error) === 'ENOENT' && (await files.isLink(root + key)))
        throw damaged('it is a link to a file that is not there');
      return undefined;
    }
    if (this.#followLinks || (path + sep).startsWith(root)) return path;
    throw new ProblemError(
      'forbidden',
      `${join(this.location, key)} is a link that leads out of the store. ` +
        'If you trust the store, set BORESIGHT_FOLLOW_LINKS=1 to follow such links.',
    );
  }

  /** Where to write a key. Makes its folders, but never the store's own. */
  async #place(key: string): Promise<string> {
    if (key === '' || CLIMBS.test(key))
      throw new ProblemError('forbidden', `${this.location}: the key "${key}" cannot be written.`);
    const cut = key.lastIndexOf('/');
    const parent = key.slice(0, Math.max(cut, 0));
    let folder = await this.#find(parent);
    if (folder === undefined) {
      folder = await this.#place(parent);
      try {
        await files.mkdir(folder);
      } catch (error) {
        if (errorCode(error) !== 'EEXIST') throw error;
      }
    }
    return join(folder, key.slice(cut + 1));
  }

  async #open(key: string): Promise<{ file: number; size: number } | undefined> {
    const path = await this.#find(key);
    if (path === undefined) return undefined;
    const file = await files.open(path, READ_FLAGS);
    let size = -1;
    try {
      const found = await files.fstat(file);
      if (!found.isFile()) throw damaged('it is not a file');
      size = found.size;
      return { file, size };
    } finally {
      if (size < 0) await files.close(file);
    }
  }
}
