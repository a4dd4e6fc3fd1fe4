// jsroot's own decoders verify no checksum, so that a damaged basket gives wrong samples, and its LZMA
// is slow. Baskets are therefore unpacked here, before jsroot sees them.
import { inflateSync } from 'node:zlib';
import xz from 'xz-decompress';
import { ZSTDDecoder } from 'zstddec';
import { viewOf } from '../bytes/arrays';

const BLOCK_HEADER_BYTES = 9;
const MOST_BASKET_BYTES = 2 ** 30;
const MOST_BLOCK_BYTES = 2 ** 24;

const zstd = new ZSTDDecoder();

/** The decoder of a ZSTD block. It gives nothing for a corrupt one. */
export async function loadUnzstd(): Promise<(packed: Uint8Array) => Uint8Array> {
  await zstd.init();
  return (packed) => zstd.decode(packed, MOST_BLOCK_BYTES);
}

async function unxz(packed: Uint8Array): Promise<Uint8Array> {
  const reader = new xz.XzReadableStream(new Blob([packed.slice()]).stream()).getReader();
  const pieces: Uint8Array[] = [];
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) pieces.push(piece.value);
  return Buffer.concat(pieces);
}

const DECODERS: Record<string, (packed: Uint8Array) => Uint8Array | Promise<Uint8Array>> = {
  ZL: (packed) => inflateSync(packed, { maxOutputLength: MOST_BLOCK_BYTES }),
  XZ: unxz,
  ZS: async (packed) => (await loadUnzstd())(packed),
};

/** The same basket as ROOT would have stored it uncompressed. LZ4 is left to jsroot. */
export async function unpackBasket(basket: Uint8Array): Promise<Uint8Array> {
  const [objectBytes, keyBytes] = [viewOf(basket).getInt32(6), viewOf(basket).getInt16(14)];
  const algorithmAt = (at: number) => String.fromCharCode(basket[at] ?? 0, basket[at + 1] ?? 0);
  if (keyBytes + objectBytes === basket.length || !DECODERS[algorithmAt(keyBytes)]) return basket;
  if (objectBytes > MOST_BASKET_BYTES) throw new Error('a basket claims more than a gigabyte');
  const plain = new Uint8Array(keyBytes + objectBytes);
  plain.set(basket.subarray(0, keyBytes));
  viewOf(plain).setInt32(0, plain.length);
  for (let [from, to] = [keyBytes, keyBytes]; to < plain.length;) {
    const size = (at: number) => Buffer.from(basket.subarray(from + at, from + at + 3)).readUIntLE(0, 3);
    const end = from + BLOCK_HEADER_BYTES + size(3);
    const block = await DECODERS[algorithmAt(from)]?.(basket.subarray(from + BLOCK_HEADER_BYTES, end));
    if (!block?.length || block.length !== size(6)) throw new Error('a block has the wrong length');
    plain.set(block, to);
    [from, to] = [end, to + block.length];
  }
  return plain;
}
