import type { Stats } from 'node:fs';
import { inflateRawSync } from 'node:zlib';
import { LRUCache } from 'lru-cache';
import { ProblemError } from '@/api/problem';
import { crc32Of } from '../codecs/checksums';
import { damaged, explain, messageOf, unsupported } from '../faults';
import { bytesOf, viewOf } from '@/formats/bytes/arrays';
import { files, readPart } from './files';
import type { KeyTree } from './key-tree';
import {
  checkValueSize,
  type Entry,
  type GetOptions,
  type RangeReader,
  rangesOfBytes,
  spanOf,
  type Store,
} from './store';
import { readZipIndex, type ZipEntry } from './zip-index';

const [STORED, DEFLATED] = [0, 8];
const LOCAL_HEADER_BYTES = 30;
const LOCAL_HEADER_MAGIC = 0x04034b50;

/** Reading the list of entries is the slow part of opening a zip, and each request opens it anew. */
const indices = new LRUCache<string, KeyTree<ZipEntry>>({ max: 8 });

const versionOf = ({ ino, size, mtimeMs }: Stats) => `${ino} ${size} ${mtimeMs}`;

async function withFile<T>(path: string, use: (file: number, found: Stats) => Promise<T>): Promise<T> {
  const file = await files.open(path, 'r');
  try {
    return await use(file, await files.fstat(file));
  } finally {
    await files.close(file);
  }
}

/** A zip, read in place. It holds no file open, so it needs no closing. */
export class ZipStore implements Store {
  readonly location: string;
  readonly #version: string;
  readonly #index: KeyTree<ZipEntry>;

  private constructor(location: string, version: string, index: KeyTree<ZipEntry>) {
    this.location = location;
    this.#version = version;
    this.#index = index;
  }

  static open(path: string): Promise<ZipStore> {
    return withFile(path, async (file, found) => {
      const key = `${path} ${versionOf(found)}`;
      try {
        indices.set(key, indices.get(key) ?? (await readZipIndex(file, found.size)));
      } catch (error) {
        throw explain(error, path);
      }
      return new ZipStore(path, versionOf(found), indices.get(key)!);
    });
  }

  async get(key: string, options?: GetOptions): Promise<Uint8Array | undefined> {
    const entry = this.#entry(key);
    if (!entry) return undefined;
    checkValueSize(Math.max(entry.size, entry.storedBytes), options);
    let bytes = await this.#read(entry, 0, entry.storedBytes);
    try {
      const bounds = { maxOutputLength: entry.size + 1, chunkSize: entry.size + 64 };
      if (entry.method === DEFLATED) bytes = bytesOf(inflateRawSync(bytes, bounds));
    } catch (error) {
      throw damaged(`its zip entry cannot be inflated (${messageOf(error)})`);
    }
    if (bytes.length !== entry.size || crc32Of(bytes) !== entry.crc32)
      throw damaged("its zip entry's checksum does not match");
    return bytes;
  }

  async openRanges(key: string, options?: GetOptions): Promise<RangeReader | undefined> {
    const entry = this.#entry(key);
    if (entry?.method !== STORED) return entry && rangesOfBytes((await this.get(key, options))!);
    return {
      read: (range) => {
        const { start, end } = spanOf(range, entry.storedBytes);
        return this.#read(entry, start, end);
      },
    };
  }

  size(key: string): Promise<number | undefined> {
    return Promise.resolve(this.#index.get(key.normalize())?.storedBytes);
  }

  list(folder: string): Promise<Entry[]> {
    return Promise.resolve(this.#index.list(folder.normalize()));
  }

  #entry(key: string): ZipEntry | undefined {
    const entry = this.#index.get(key.normalize());
    if (entry?.isEncrypted) throw unsupported('an encrypted zip entry');
    if (entry?.isLink) throw unsupported('a link inside a zip');
    if (entry && entry.method !== STORED && entry.method !== DEFLATED) {
      throw new ProblemError(
        'unsupported',
        `${this.location} is packed with zip method ${entry.method}, which is not supported. Unzip it, and open the folder.`,
      );
    }
    return entry;
  }

  #read({ headerOffset }: ZipEntry, start: number, end: number): Promise<Uint8Array> {
    return withFile(this.location, async (file, found) => {
      if (versionOf(found) !== this.#version)
        throw new ProblemError('system', `${this.location} has changed since it was opened. Open it again.`);
      const header = viewOf(await readPart(file, headerOffset, headerOffset + LOCAL_HEADER_BYTES));
      if (header.byteLength < LOCAL_HEADER_BYTES || header.getUint32(0, true) !== LOCAL_HEADER_MAGIC)
        throw damaged('its zip entry is corrupt');
      const content =
        headerOffset + LOCAL_HEADER_BYTES + header.getUint16(26, true) + header.getUint16(28, true);
      return readPart(file, content + start, content + end);
    });
  }
}
