// PUEO's raw packets (libpueorawdata): an 8-byte little-endian header, then the payload.
import { viewOf } from '../bytes/arrays';
import { type ByteReader } from '../bytes/reader';
import { crc16 } from './crc16';

export const PACKET_TYPES = { event: 0xda7a, waveform: 0xea7a, attitude: 0xa771 };

const HEADER_BYTES = 8;
const MARK = 0xf1;
const SEARCH_BYTES = 2 ** 16;
/** Each false start costs a checksum of up to a megabyte. */
const MOST_FALSE_STARTS = 200;

export interface Packet {
  readonly type: number;
  readonly version: number;
  /** Valid until the next packet is asked for. */
  readonly payload: Uint8Array;
}

/** Bytes of the unpacked stream that gave no packet. */
export interface Loss {
  readonly cause: 'checksum' | 'cut' | 'unframed';
  readonly offset: number;
  readonly bytes: number;
}

async function peekPacket(reader: ByteReader): Promise<Packet | Loss['cause']> {
  const header = await reader.peek(HEADER_BYTES);
  if (header.length < HEADER_BYTES) return 'cut';
  if (header[4] !== MARK) return 'unframed';
  const view = viewOf(header);
  const [type, checksum, word] = [view.getUint16(0, true), view.getUint16(2, true), view.getUint32(4, true)];
  const payload = (await reader.peek(HEADER_BYTES + (word >>> 12))).subarray(HEADER_BYTES);
  if (payload.length < word >>> 12) return 'cut';
  return crc16(payload) === checksum ? { type, version: (word >> 8) & 0xf, payload } : 'checksum';
}

function findHeader(bytes: Uint8Array): number {
  const types = Object.values(PACKET_TYPES);
  for (let mark = bytes.indexOf(MARK, 4); mark >= 0; mark = bytes.indexOf(MARK, mark + 1)) {
    if (types.includes(bytes[mark - 4]! | (bytes[mark - 3]! << 8))) return mark - 4;
  }
  return -1;
}

/** Moves on to the next packet whose checksum holds, or to the end. A damaged length cannot be trusted. */
async function resynchronise(reader: ByteReader): Promise<void> {
  reader.skip(1);
  for (let falseStarts = 0; ;) {
    const bytes = await reader.peek(SEARCH_BYTES);
    const found = falseStarts < MOST_FALSE_STARTS ? findHeader(bytes) : -1;
    if (found < 0 && bytes.length < SEARCH_BYTES) {
      reader.skip(bytes.length);
      return;
    }
    reader.skip(found < 0 ? bytes.length - HEADER_BYTES : found);
    if (found < 0) continue;
    if (typeof (await peekPacket(reader)) !== 'string') return;
    reader.skip(1);
    falseStarts++;
  }
}

export async function* readPackets(reader: ByteReader, onLoss: (loss: Loss) => void): AsyncGenerator<Packet> {
  try {
    while ((await reader.peek(1)).length > 0) {
      const offset = reader.position;
      const packet = await peekPacket(reader);
      if (typeof packet === 'string') {
        await resynchronise(reader);
        const isAtEnd = (await reader.peek(1)).length === 0;
        const cause = packet === 'cut' && !isAtEnd ? 'checksum' : packet;
        onLoss({ cause, offset, bytes: reader.position - offset });
      } else {
        reader.skip(HEADER_BYTES + packet.payload.length);
        yield packet;
      }
    }
  } finally {
    await reader.close();
  }
}
