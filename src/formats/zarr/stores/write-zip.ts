import { createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import yazl from 'yazl';
import { isLitter, nameOf } from '../paths';
import { FolderStore } from './folder';
import { keysBelow } from './store';

/** Packs a folder's store with no top folder and no compression, so that shards can be read by range. */
export async function writeZip(folder: string, path: string, signal?: AbortSignal): Promise<void> {
  const zip = new yazl.ZipFile();
  const output = zip.outputStream.pipe(new PassThrough());
  zip.on('error', (error: Error) => output.destroy(error));
  const feed = async () => {
    for await (const key of keysBelow(new FolderStore(folder), '')) {
      if (!isLitter(nameOf(key))) zip.addFile(join(folder, key), key, { compress: false });
    }
    zip.end();
  };
  await Promise.all([
    pipeline(output, createWriteStream(path), { signal }),
    feed().catch((error: unknown) => output.destroy(error as Error)),
  ]);
}
