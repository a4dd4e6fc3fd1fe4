import { stat } from 'node:fs/promises';
import { files, readPart } from './files';
import { type FolderOptions, FolderStore } from './folder';
import type { HttpOptions } from './http';
import type { Store } from './store';

export type StoreOptions = FolderOptions & HttpOptions;

async function isZip(path: string): Promise<boolean> {
  const file = await files.open(path, 'r');
  try {
    return Buffer.from(await readPart(file, 0, 4)).toString('hex') === '504b0304';
  } finally {
    await files.close(file);
  }
}

/** A folder, a zip (known by its content) or a URL. Null for any other file. */
export async function openStore(location: string, options: StoreOptions = {}): Promise<Store | null> {
  if (/^https?:\/\//i.test(location)) return new (await import('./http')).HttpStore(location, options);
  const found = await stat(location);
  if (found.isDirectory()) return new FolderStore(location, options);
  return found.isFile() && (await isZip(location)) ? (await import('./zip')).ZipStore.open(location) : null;
}
