// Written here because the libraries that both read and write xz are native modules.
import { unsupported } from '../../faults';
import { isList, isObject, type JsonObject, quote } from '../../json';
import { viewOf } from '@/formats/bytes/arrays';
import { type BytesCodec, checkDecodedSize, type DecodedSize } from '../codec';
import { Model } from './model';
import { decodeLzma, decodeLzma2, undoDelta } from './streams';
import { decodeXz, DELTA_FILTER, encodeXz, LZMA2_FILTER } from './xz';

const [XZ, ALONE, RAW] = [1, 2, 3];
const ALONE_HEADER_BYTES = 13;

type Decoder = (bytes: Uint8Array, room: Uint8Array, size: DecodedSize) => number;

const decodeAlone: Decoder = (bytes, room, size) => {
  // All ones means that the end is marked instead.
  const declared = Number(viewOf(bytes).getBigInt64(5, true));
  const window = declared < 0 ? room : room.subarray(0, checkDecodedSize(declared, size));
  return decodeLzma(bytes.subarray(ALONE_HEADER_BYTES), new Model(bytes[0]!), window, 0);
};

function rawDecoder(filters: unknown): Decoder {
  const chain = isList(filters) ? filters.filter(isObject) : [];
  if (chain.pop()?.id !== LZMA2_FILTER || chain.some(({ id }) => id !== DELTA_FILTER)) {
    throw unsupported(`the raw LZMA chain ${quote(filters)}`);
  }
  return (bytes, room, size) => {
    const { written } = decodeLzma2(bytes, room, size);
    for (const { dist = 1 } of chain) undoDelta(room.subarray(0, written), Number(dist));
    return written;
  };
}

/** Reads all three of Python's formats, and writes xz, the usual one. */
export function lzmaCodec({ format = XZ, filters }: JsonObject): BytesCodec {
  const decode = format === RAW ? rawDecoder(filters) : format === ALONE ? decodeAlone : decodeXz;
  return {
    kind: 'bytes-to-bytes',
    decode(bytes, size) {
      const room = new Uint8Array(size.most);
      const written = decode(bytes, room, size);
      return written === room.length ? room : room.slice(0, written);
    },
    ...(format === XZ && { encode: encodeXz }),
  };
}
