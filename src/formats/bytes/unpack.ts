import { closeSync, openSync, readSync } from 'node:fs';
import { createGunzip } from 'node:zlib';
import { errorCode } from '@/api/problem';
import { filePieces, firstBytes, startsWith } from './reader';

const GZIP = [0x1f, 0x8b];
const ZSTD = [0x28, 0xb5, 0x2f, 0xfd];
/** Small, because a piece of zeros unpacks to a thousand times its size. */
const PACKED_PIECE_BYTES = 2 ** 16;
/** More than the empty frames that one piece can hold. */
const MOST_EMPTY_STEPS = PACKED_PIECE_BYTES / 4;

type OnRead = (bytes: number) => void;

export const isPacked = (start: Uint8Array): boolean => startsWith(start, GZIP) || startsWith(start, ZSTD);

async function* plainPieces(path: string, onRead: OnRead, pieceBytes?: number): AsyncGenerator<Uint8Array> {
  let read = 0;
  for await (const piece of filePieces(path, pieceBytes)) {
    onRead((read += piece.length));
    yield piece;
  }
}

/** Fed by hand, because a piped stream drops what it has unpacked when it meets a fault. */
async function* gzipPieces(path: string, onRead: OnRead): AsyncGenerator<Uint8Array> {
  const ready: Uint8Array[] = [];
  let settle: (fault?: Error | null) => void = () => undefined;
  const gunzip = createGunzip({ chunkSize: 2 ** 18 })
    .on('data', (bytes: Uint8Array) => ready.push(bytes))
    .on('error', (fault) => settle(fault))
    .on('end', () => settle());

  async function* feed(piece?: Uint8Array): AsyncGenerator<Uint8Array> {
    if (gunzip.readableEnded) return;
    const fault = await new Promise<Error | null | undefined>((resolve) => {
      settle = resolve;
      if (piece) gunzip.write(piece, resolve);
      else gunzip.end();
    });
    yield* ready.splice(0);
    if (fault) throw fault;
  }

  try {
    for await (const piece of plainPieces(path, onRead, PACKED_PIECE_BYTES)) yield* feed(piece);
    yield* feed();
  } finally {
    gunzip.destroy();
  }
}

async function* zstdPieces(path: string, onRead: OnRead): AsyncGenerator<Uint8Array> {
  const decoder = new (await import('zstddec/stream')).ZSTDDecoder();
  await decoder.init();
  const file = openSync(path, 'r');
  let emptySteps = 0;

  // The decoder pulls its input, and cannot wait for it.
  function* packed(): Generator<Uint8Array> {
    const buffer = new Uint8Array(PACKED_PIECE_BYTES);
    for (let read = 0, count; (count = readSync(file, buffer)) > 0; emptySteps = 0) {
      onRead((read += count));
      yield buffer.subarray(0, count);
    }
  }

  try {
    for (const bytes of decoder.decodeStreaming(packed())) {
      // On corrupt data it gives nothing, for ever.
      if (bytes.length > 0) yield bytes;
      else if (++emptySteps > MOST_EMPTY_STEPS) throw new Error('zstd cannot go on');
    }
  } finally {
    closeSync(file);
  }
}

/**
 * The contents of a plain, gzip or zstd file, which is told by its first bytes. `onRead` hears how much of
 * the file itself has been read. After `onFault`, for packing that is cut or corrupt, the pieces end.
 */
export async function* unpackedPieces(
  path: string,
  { onRead, onFault }: { onRead: OnRead; onFault: () => void },
): AsyncGenerator<Uint8Array> {
  const start = await firstBytes(path, ZSTD.length);
  if (!isPacked(start)) {
    yield* plainPieces(path, onRead);
    return;
  }
  try {
    yield* (startsWith(start, GZIP) ? gzipPieces : zstdPieces)(path, onRead);
  } catch (error) {
    // The system's codes start with E, and zlib's with Z.
    if (errorCode(error)?.startsWith('E')) throw error;
    onFault();
  }
}
