import { createGunzip } from 'node:zlib';
import { Decompress } from 'fzstd';
import { filePieces, firstBytes, startsWith } from './reader';

const GZIP = [0x1f, 0x8b];
const ZSTD = [0x28, 0xb5, 0x2f, 0xfd];
/** Small, because a piece of zeros unpacks to a thousand times its size. */
const PACKED_PIECE_BYTES = 2 ** 16;
const MOST_UNPACKED_AT_ONCE = 2 ** 28;
/** The exponent of a 128 MB window, the most that the zstd program writes or reads by default. */
const LARGEST_ZSTD_WINDOW = 17;

/** Takes packed bytes, or null at their end, and resolves when all that they hold has been put out. */
type Decoder = (piece: Uint8Array | null) => Promise<void> | void;

function gzipDecoder(put: (bytes: Uint8Array) => void): Decoder {
  const gunzip = createGunzip({ chunkSize: 2 ** 18 }).on('data', put);
  gunzip.on('error', () => undefined);
  return (piece) =>
    new Promise((resolve, reject) => {
      const done = () => {
        gunzip.off('error', reject);
        resolve();
      };
      gunzip.once('error', reject);
      if (gunzip.readableEnded) done();
      else if (piece) gunzip.write(piece, (error) => (error ? reject(error) : done()));
      else gunzip.once('end', done).end();
    });
}

function zstdDecoder(put: (bytes: Uint8Array) => void, start: Uint8Array): Decoder {
  const [flags = 0, window = 0] = start.subarray(4);
  // A frame of one segment has its whole size for a window, and gives it in 4 or 8 bytes if it is large.
  const sizeBytes = start.subarray(5 + [0, 1, 2, 4][flags & 3]!).subarray(0, [1, 2, 4, 8][flags >> 6]);
  const isTooWide =
    flags & 0x20
      ? sizeBytes.some((byte, at) => at > 2 && byte > (at === 3 ? 8 : 0))
      : window >> 3 > LARGEST_ZSTD_WINDOW;
  const zstd = new Decompress(put);
  return (piece) => {
    if (isTooWide) throw new Error('its window is larger than 128 MB');
    zstd.push(piece?.slice() ?? new Uint8Array(0), !piece);
  };
}

export interface UnpackEvents {
  /** How much of the file itself has been read. */
  onRead(bytes: number): void;
  /** The packing is cut or corrupt. What lay before the fault has been given. */
  onFault(cause: string): void;
}

/** The contents of a plain, gzip or zstd file, which is told by its first bytes. */
export async function* unpackedPieces(path: string, events: UnpackEvents): AsyncGenerator<Uint8Array> {
  const start = await firstBytes(path, 18);
  const ready: Uint8Array[] = [];
  let readyBytes = 0;
  const put = (bytes: Uint8Array) => {
    ready.push(bytes);
    readyBytes += bytes.length;
    if (readyBytes > MOST_UNPACKED_AT_ONCE) throw new Error('it unpacks to thousands of times its size');
  };
  const decode = startsWith(start, GZIP)
    ? gzipDecoder(put)
    : startsWith(start, ZSTD) && zstdDecoder(put, start);
  const fed = async (piece: Uint8Array | null) => {
    readyBytes = 0;
    try {
      if (decode) await decode(piece);
      else if (piece) put(piece);
      return true;
    } catch (error) {
      events.onFault((error as Error).message);
      return false;
    }
  };
  let read = 0;
  for await (const piece of filePieces(path, decode ? PACKED_PIECE_BYTES : undefined)) {
    events.onRead((read += piece.length));
    const isSound = await fed(piece);
    yield* ready.splice(0);
    if (!isSound) return;
  }
  await fed(null);
  yield* ready;
}
