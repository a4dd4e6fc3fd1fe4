import { open } from 'node:fs/promises';

/** Looks ahead in a stream of pieces as if it were one array. It holds only what has not been skipped. */
export class ByteReader {
  /** How many bytes have been skipped. */
  position = 0;
  readonly #pieces: AsyncIterator<Uint8Array>;
  #buffer = new Uint8Array(0);
  #start = 0;
  #end = 0;

  constructor(pieces: AsyncIterable<Uint8Array>) {
    this.#pieces = pieces[Symbol.asyncIterator]();
  }

  /** The next `count` bytes, or as many as are left. They are valid until the next call. */
  async peek(count: number): Promise<Uint8Array> {
    while (this.#end - this.#start < count) {
      const piece = await this.#pieces.next();
      if (piece.done) break;
      this.#append(piece.value);
    }
    return this.#buffer.subarray(this.#start, Math.min(this.#start + count, this.#end));
  }

  /** Passes bytes that `peek` has given. */
  skip(count: number): void {
    this.#start += count;
    this.position += count;
  }

  async take(count: number): Promise<Uint8Array> {
    const bytes = await this.peek(count);
    this.skip(bytes.length);
    return bytes;
  }

  async close(): Promise<void> {
    await this.#pieces.return?.();
  }

  #append(piece: Uint8Array): void {
    if (this.#end + piece.length > this.#buffer.length) {
      const held = this.#buffer.subarray(this.#start, this.#end);
      const needed = held.length + piece.length;
      if (2 * needed > this.#buffer.length) this.#buffer = new Uint8Array(3 * needed);
      this.#buffer.set(held);
      [this.#start, this.#end] = [0, held.length];
    }
    this.#buffer.set(piece, this.#end);
    this.#end += piece.length;
  }
}

/** A file in pieces that share one buffer: each is valid until the next is asked for. */
export async function* filePieces(path: string, pieceBytes = 2 ** 20): AsyncGenerator<Uint8Array> {
  const file = await open(path);
  try {
    const buffer = new Uint8Array(pieceBytes);
    for (;;) {
      const { bytesRead } = await file.read(buffer, 0, pieceBytes);
      if (bytesRead === 0) return;
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    await file.close();
  }
}

export async function firstBytes(path: string, count: number): Promise<Uint8Array> {
  for await (const piece of filePieces(path, count)) return piece;
  return new Uint8Array(0);
}

export const startsWith = (bytes: Uint8Array, magic: readonly number[]): boolean =>
  magic.every((byte, at) => bytes[at] === byte);
