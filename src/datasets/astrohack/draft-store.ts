import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Store } from '@/formats/zarr/stores/store';
import { makeDraftFolder } from '../draft-folder';

/**
 * A folder inside a partial output. The whole is renamed into place and has one writer,
 * so its many small files need no lock or rename each, which would cost more than their values.
 */
export function draftStore(location: string): Store {
  return {
    location,
    get(key) {
      const path = join(location, key);
      return Promise.resolve(existsSync(path) ? new Uint8Array(readFileSync(path)) : undefined);
    },
    set(key, bytes) {
      makeDraftFolder(dirname(join(location, key)));
      writeFileSync(join(location, key), bytes);
      return Promise.resolve();
    },
    list(folder) {
      const path = join(location, folder);
      const entries = existsSync(path) ? readdirSync(path, { withFileTypes: true }) : [];
      return Promise.resolve(entries.map((entry) => ({ name: entry.name, isFolder: entry.isDirectory() })));
    },
  };
}
