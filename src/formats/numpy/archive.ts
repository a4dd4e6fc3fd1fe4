import { stat } from 'node:fs/promises';
import { promisify } from 'node:util';
import CRC32 from 'crc-32';
import yauzl from 'yauzl';
import { ProblemError } from '@/api/problem';
import { ByteReader, filePieces, firstBytes, startsWith } from '../bytes/reader';
import { itemCount, NPY_MAGIC, type NpyHeader, readNpyHeader } from './npy';

const MOST_ARRAYS = 10_000;
const MOST_WHOLE_BYTES = 2 ** 29;

export interface NumpyArray {
  /** The file, and the array's name within an archive: for messages. */
  readonly name: string;
  readonly header: NpyHeader;
  /** At the first item. Close it. */
  readonly reader: ByteReader;
}

/** An `.npz` archive, or an `.npy` file as an archive of one array with an empty name. */
export interface NumpyArchive {
  readonly keys: readonly string[];
  open(key: string): Promise<NumpyArray>;
  close(): void;
}

const damaged = (name: string, cause: string) =>
  new ProblemError('damaged', `${name} is damaged (${cause}). Copy or save it again.`);

async function openArray(
  name: string,
  pieces: AsyncIterable<Uint8Array>,
  bytes: number,
): Promise<NumpyArray> {
  const reader = new ByteReader(pieces);
  try {
    const header = await readNpyHeader(reader, name);
    if (reader.position + itemCount(header) * header.itemBytes > bytes)
      throw damaged(name, 'it is cut short');
    return { name, header, reader };
  } catch (error) {
    await reader.close();
    throw error;
  }
}

/** The checksum is judged before the last piece is given, so that a reader of every byte meets it. */
async function* entryPieces(
  zip: yauzl.ZipFile,
  entry: yauzl.Entry,
  name: string,
): AsyncGenerator<Uint8Array> {
  let [crc, bytes] = [0, 0];
  try {
    const stream = await promisify<yauzl.Entry, NodeJS.ReadableStream>(zip.openReadStream.bind(zip))(entry);
    for await (const piece of stream as AsyncIterable<Buffer>) {
      crc = CRC32.buf(piece, crc);
      bytes += piece.length;
      if (bytes >= entry.uncompressedSize && crc >>> 0 !== entry.crc32) throw new Error('its checksum fails');
      yield piece;
    }
  } catch (error) {
    throw damaged(name, (error as Error).message);
  }
}

function listEntries(zip: yauzl.ZipFile): Promise<yauzl.Entry[]> {
  const entries: yauzl.Entry[] = [];
  return new Promise((resolve, reject) => {
    zip.on('error', reject).on('end', () => resolve(entries));
    zip.on('entry', (entry: yauzl.Entry) => {
      if (entries.push(entry) > MOST_ARRAYS) reject(new Error(`it holds more than ${MOST_ARRAYS} arrays`));
      else zip.readEntry();
    });
    zip.readEntry();
  });
}

export async function openNumpy(path: string): Promise<NumpyArchive> {
  if (startsWith(await firstBytes(path, NPY_MAGIC.length), NPY_MAGIC)) {
    const { size } = await stat(path);
    return { keys: [''], open: () => openArray(path, filePieces(path), size), close: () => undefined };
  }
  let zip: yauzl.ZipFile | undefined;
  try {
    const opened = await promisify<string, yauzl.Options, yauzl.ZipFile>(yauzl.open)(path, {
      lazyEntries: true,
      autoClose: false,
    });
    zip = opened;
    const entries = new Map(
      (await listEntries(opened)).map((entry) => [entry.fileName.replace(/\.npy$/, ''), entry]),
    );
    return {
      keys: [...entries.keys()],
      open(key) {
        const [entry, name] = [entries.get(key)!, `${path}, array "${key}",`];
        return openArray(name, entryPieces(opened, entry, name), entry.uncompressedSize);
      },
      close: () => opened.close(),
    };
  } catch (error) {
    zip?.close();
    throw damaged(path, `it is no whole .npy or .npz file: ${(error as Error).message}`);
  }
}

/** The next `count` items' bytes, valid until the next read. */
export async function takeItems({ name, header, reader }: NumpyArray, count: number): Promise<Uint8Array> {
  if (count * header.itemBytes > MOST_WHOLE_BYTES) {
    throw new ProblemError(
      'too-large',
      `${name} would have to be read more than 512 MB at a time. Save it in C order, with the events along the first axis.`,
    );
  }
  const bytes = await reader.take(count * header.itemBytes);
  if (bytes.length < count * header.itemBytes) throw damaged(name, 'it is cut short');
  return bytes;
}
