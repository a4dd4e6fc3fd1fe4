import crc32 from 'crc-32';
import crc32c from 'crc-32/crc32c';
import { damaged } from '../faults';
import type { JsonObject } from '../json';
import { concatBytes, uint32Bytes, viewOf } from '@/formats/bytes/arrays';
import type { BytesCodec } from './codec';

export const crc32Of = (bytes: Uint8Array): number => crc32.buf(bytes) >>> 0;

function adler32(bytes: Uint8Array): number {
  let [low, high] = [1, 0];
  for (const byte of bytes) {
    low = (low + byte) % 65521;
    high = (high + low) % 65521;
  }
  return (high << 16) | low;
}

/** As in HDF5: over big-endian 16-bit words, with carries folded back in. */
function fletcher32(bytes: Uint8Array): number {
  const fold = (sum: number) => (sum > 0xffff ? sum - 0xffff : sum);
  let [low, high] = [0, 0];
  for (let at = 0; at < bytes.length; at += 2) {
    low = fold(low + ((bytes[at]! << 8) | (bytes[at + 1] ?? 0)));
    high = fold(high + low);
  }
  return (high << 16) | low;
}

const checksumCodec =
  (sumOf: (bytes: Uint8Array) => number, usualPlace: 'start' | 'end') =>
  ({ location }: JsonObject): BytesCodec => {
    const isFirst = (location ?? usualPlace) === 'start';
    return {
      kind: 'bytes-to-bytes',
      encodedSize: (bytes) => bytes + 4,
      encode(bytes) {
        const sum = uint32Bytes(sumOf(bytes));
        return concatBytes(isFirst ? [sum, bytes] : [bytes, sum]);
      },
      decode(bytes) {
        const content = isFirst ? bytes.subarray(4) : bytes.subarray(0, -4);
        const stored = bytes.length < 4 ? NaN : viewOf(bytes).getUint32(isFirst ? 0 : content.length, true);
        if (stored !== sumOf(content) >>> 0) throw damaged('its checksum does not match');
        return content;
      },
    };
  };

export const CHECKSUM_CODECS = {
  crc32c: checksumCodec((bytes) => crc32c.buf(bytes), 'end'),
  crc32: checksumCodec(crc32Of, 'start'),
  adler32: checksumCodec(adler32, 'start'),
  fletcher32: checksumCodec(fletcher32, 'end'),
};
