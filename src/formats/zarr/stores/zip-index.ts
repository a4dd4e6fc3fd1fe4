import yauzl from 'yauzl';
import { errorCode } from '@/api/problem';
import { damaged, messageOf } from '../faults';
import { LIMITS } from '../limits';
import { isLitter, nameOf, parentOf } from '../paths';
import { decodeText } from '@/formats/bytes/arrays';
import { readPart } from './files';
import { KeyTree } from './key-tree';

export interface ZipEntry {
  readonly headerOffset: number;
  readonly storedBytes: number;
  readonly size: number;
  readonly method: number;
  readonly crc32: number;
  readonly isEncrypted: boolean;
  readonly isLink: boolean;
}

const WINDOW_BYTES = 2 ** 20;
const [UNIX_TYPE_BITS, UNIX_LINK] = [0o170000, 0o120000];

/** yauzl asks for a few bytes at a time, twice for each entry. */
class WindowedReader extends yauzl.RandomAccessReader {
  readonly #file: number;
  #window: Uint8Array = new Uint8Array();
  #start = 0;

  constructor(file: number) {
    super();
    this.#file = file;
  }

  override read(
    into: Buffer,
    at: number,
    length: number,
    position: number,
    done: (error: Error | null, count?: number) => void,
  ): void {
    this.#part(position, length).then((part) => {
      into.set(part, at);
      done(null, part.length);
    }, done);
  }

  async #part(position: number, length: number): Promise<Uint8Array> {
    if (position < this.#start || position + length > this.#start + this.#window.length) {
      this.#window = await readPart(this.#file, position, position + Math.max(length, WINDOW_BYTES));
      this.#start = position;
    }
    return this.#window.subarray(position - this.#start, position - this.#start + length);
  }
}

/** Finder writes UTF-8 without saying so, and older Windows programs write backslashes. */
function entryName({ fileNameRaw: raw, generalPurposeBitFlag: flags, extraFields }: yauzl.Entry): string {
  const text = decodeText(raw);
  const name = /[\udc80-\udcff]/u.test(text)
    ? yauzl.getFileNameLowLevel(flags, raw, extraFields, false)
    : text;
  return name
    .replaceAll('\\', '/')
    .replace(/^(\.?\/)+/, '')
    .normalize();
}

async function readEntries(file: number, size: number): Promise<Map<string, ZipEntry>> {
  const options = { lazyEntries: true, decodeStrings: false, validateEntrySizes: false };
  const zip = await yauzl.fromRandomAccessReaderPromise(new WindowedReader(file), size, options);
  const entries = new Map<string, ZipEntry>();
  await new Promise((done, fail) => {
    zip.on('end', done).on('error', fail);
    zip.on('entry', (entry: yauzl.Entry) => {
      entries.set(entryName(entry), {
        headerOffset: entry.relativeOffsetOfLocalHeader,
        storedBytes: entry.compressedSize,
        size: entry.uncompressedSize,
        method: entry.compressionMethod,
        crc32: entry.crc32,
        isEncrypted: entry.isEncrypted(),
        isLink: ((entry.externalFileAttributes >>> 16) & UNIX_TYPE_BITS) === UNIX_LINK,
      });
      zip.readEntry();
    });
    zip.readEntry();
  });
  return entries;
}

/** The deepest folder that holds all of the Zarr metadata. */
function rootOf(names: readonly string[]): string {
  const holders = names.filter((name) => /^(zarr\.json|\.z(group|array|metadata))$/.test(nameOf(name)));
  let root = parentOf(holders[0] ?? '');
  while (root !== '' && !holders.every((name) => name.startsWith(`${root}/`))) root = parentOf(root);
  return root === '' ? '' : `${root}/`;
}

function isUsable(name: string): boolean {
  const steps = name.split('/');
  return (
    steps.length <= 2 * LIMITS.groupDepth &&
    !steps.some((step) => step === '' || step === '..' || isLitter(step))
  );
}

/** The entries, keyed from the store's root. Where a name repeats, the last counts. */
export async function readZipIndex(file: number, size: number): Promise<KeyTree<ZipEntry>> {
  const entries = await readEntries(file, size).catch((error: unknown) => {
    throw errorCode(error)?.match(/^E[A-Z]+$/)
      ? error
      : damaged(`its list of entries cannot be read (${messageOf(error)})`);
  });
  const names = [...entries.keys()].filter(isUsable);
  const root = rootOf(names);
  const index = new KeyTree<ZipEntry>();
  for (const name of names) if (name.startsWith(root)) index.set(name.slice(root.length), entries.get(name)!);
  return index;
}
