import { ZSTDDecoder } from 'zstddec';
import { damaged } from '../faults';
import type { JsonObject } from '../json';
import { bufferOf } from '@/formats/bytes/arrays';
import { type BytesCodec, checkDecodedSize, type DecodedSize } from './codec';
import { zarritaEncoder } from './zarrita';

const FRAME_MAGIC = 0xfd2fb528;

/** What the first frame says that it holds. A streaming writer leaves it out. */
function declaredSize(bytes: Uint8Array): number | undefined {
  const frame = bufferOf(bytes);
  if (frame.length < 6 || frame.readUInt32LE(0) !== FRAME_MAGIC) return undefined;
  const flags = frame[4]!;
  const isOneSegment = (flags >> 5) & 1;
  const width = [isOneSegment, 2, 4, 8][flags >> 6]!;
  const at = 6 - isOneSegment + [0, 1, 2, 4][flags & 3]!;
  if (width === 8) return Number(frame.readBigUInt64LE(at));
  return width === 0 ? undefined : frame.readUIntLE(at, width) + (width === 2 ? 256 : 0);
}

/** Twice as fast as zarrita's decoder, and it can be told where to stop. */
export async function loadZstd(): Promise<(bytes: Uint8Array, size: DecodedSize) => Uint8Array> {
  const decoder = new ZSTDDecoder();
  await decoder.init();
  return (bytes, size) => {
    checkDecodedSize(declaredSize(bytes) ?? 0, size);
    const decoded = decoder.decode(bytes, size.most);
    // That is how this decoder reports an error.
    if (decoded.length === 0) throw damaged('its zstd data are cut short or corrupt');
    return decoded;
  };
}

export async function zstdCodec({ level = 3 }: JsonObject): Promise<BytesCodec> {
  return { kind: 'bytes-to-bytes', decode: await loadZstd(), encode: zarritaEncoder('zstd', { level }) };
}
