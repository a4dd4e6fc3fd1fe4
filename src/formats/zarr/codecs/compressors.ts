import { deflateSync, gzipSync, unzipSync } from 'node:zlib';
import { errorCode } from '@/api/problem';
import type { JsonObject } from '../json';
import { bytesOf, viewOf } from '@/formats/bytes/arrays';
import { type BytesCodec, checkDecodedSize, type DecodedSize, tooMuch } from './codec';
import { decodeLz4Block } from './lz4-block';
import { zarritaEncoder } from './zarrita';

export function inflate(bytes: Uint8Array, size: DecodedSize): Uint8Array {
  try {
    // With room for all of it in one piece, nothing is copied.
    const chunkSize = Math.max(2 ** 14, (size.exact ?? 0) + 1);
    return bytesOf(unzipSync(bytes, { maxOutputLength: Math.max(1, size.most), chunkSize }));
  } catch (error) {
    throw errorCode(error) === 'ERR_BUFFER_TOO_LARGE' ? tooMuch(size) : error;
  }
}

const deflateCodec =
  (compress: typeof gzipSync) =>
  ({ level = 5 }: JsonObject): BytesCodec => ({
    kind: 'bytes-to-bytes',
    decode: inflate,
    encode: (bytes) => compress(bytes, { level: Number(level) }),
  });

export const gzipCodec = deflateCodec(gzipSync);
export const zlibCodec = deflateCodec(deflateSync);

/** The decoded size, then one block. */
export function lz4Codec({ acceleration = 1 }: JsonObject): BytesCodec {
  return {
    kind: 'bytes-to-bytes',
    decode(bytes, size) {
      const decoded = new Uint8Array(checkDecodedSize(viewOf(bytes).getUint32(0, true), size));
      decodeLz4Block(bytes.subarray(4), decoded);
      return decoded;
    },
    encode: zarritaEncoder('lz4', { acceleration }),
  };
}
