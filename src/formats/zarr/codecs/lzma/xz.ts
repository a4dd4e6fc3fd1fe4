// The xz container: a header, blocks of LZMA2 that each end in a check, an index and a footer.
import { createHash } from 'node:crypto';
import { damaged, unsupported } from '../../faults';
import { bufferOf, bytesOf, concatBytes, uint32Bytes } from '@/formats/bytes/arrays';
import { crc32Of } from '../checksums';
import type { DecodedSize } from '../codec';
import { corrupt, decodeLzma2, encodeLzma2, undoDelta } from './streams';

export const [DELTA_FILTER, LZMA2_FILTER] = [3, 0x21];
const MAGIC = Uint8Array.of(0xfd, 0x37, 0x7a, 0x58, 0x5a, 0);
const FOOTER_MAGIC = Uint8Array.of(0x59, 0x5a);
const CRC32_CHECK = 1;
/** Stands for a dictionary of 256 KiB. */
const DICTIONARY_CODE = 12;

const CRC64_TABLE = new Uint32Array(
  BigUint64Array.from({ length: 256 }, (_, byte) => {
    let sum = BigInt(byte);
    for (let bit = 0; bit < 8; bit++) sum = (sum >> 1n) ^ (sum & 1n ? 0xc96c5795d7870f42n : 0n);
    return sum;
  }).buffer,
);

function crc64(bytes: Uint8Array): Uint8Array {
  let [low, high] = [-1, -1];
  for (const byte of bytes) {
    const entry = 2 * ((low ^ byte) & 0xff);
    low = ((low >>> 8) | (high << 24)) ^ CRC64_TABLE[entry]!;
    high = (high >>> 8) ^ CRC64_TABLE[entry + 1]!;
  }
  return bytesOf(Uint32Array.of(~low, ~high));
}

const crc32 = (bytes: Uint8Array) => uint32Bytes(crc32Of(bytes));
const CHECKS = new Map<number, (bytes: Uint8Array) => Uint8Array>([
  [0, () => new Uint8Array()],
  [CRC32_CHECK, crc32],
  [4, crc64],
  [10, (bytes) => createHash('sha256').update(bytes).digest()],
]);

const holds = (bytes: Uint8Array, at: number, expected: Uint8Array) =>
  bufferOf(bytes.subarray(at, at + expected.length)).equals(expected);
const roundUp = (length: number) => 4 * Math.ceil(length / 4);

/** The distances of the delta filters that stand before LZMA2. */
function deltasOf(header: Uint8Array): number[] {
  if (!holds(header, header.length - 4, crc32(header.subarray(0, -4)))) throw corrupt();
  const flags = header[1]!;
  let at = 2;
  // The two optional sizes, of seven bits a byte.
  for (const bit of [0x40, 0x80]) if (flags & bit) while (header[at++]! >= 0x80);
  const ids = Array.from({ length: (flags & 3) + 1 }, (_, filter) => header[at + 3 * filter]);
  if (ids.pop() !== LZMA2_FILTER || ids.some((id) => id !== DELTA_FILTER))
    throw unsupported('an xz filter other than delta');
  return ids.map((_, filter) => header[at + 3 * filter + 2]! + 1);
}

/** Decodes into the start of `room`, and gives how much it wrote. */
export function decodeXz(bytes: Uint8Array, room: Uint8Array, size: DecodedSize): number {
  const check = CHECKS.get(bytes[7] ?? -1);
  if (!check || !holds(bytes, 0, MAGIC) || !holds(bytes, bytes.length - 2, FOOTER_MAGIC)) throw corrupt();
  let [at, total] = [12, 0];
  while (bytes[at]) {
    const header = bytes.subarray(at, at + 4 * (bytes[at]! + 1));
    const deltas = deltasOf(header);
    const { read, written } = decodeLzma2(bytes.subarray(at + header.length), room.subarray(total), size);
    const block = room.subarray(total, total + written);
    for (const distance of deltas.reverse()) undoDelta(block, distance);
    at = roundUp(at + header.length + read);
    const sum = check(block);
    if (!holds(bytes, at, sum)) throw damaged('its checksum does not match');
    at += sum.length;
    total += written;
  }
  return total;
}

const varint = (value: number): number[] =>
  value < 128 ? [value] : [(value % 128) + 128, ...varint(Math.floor(value / 128))];
const padded = (bytes: Uint8Array) =>
  concatBytes([bytes, new Uint8Array(roundUp(bytes.length) - bytes.length)]);
const checked = (bytes: Uint8Array) => concatBytes([bytes, crc32(bytes)]);

export function encodeXz(bytes: Uint8Array): Uint8Array {
  const flags = Uint8Array.of(0, CRC32_CHECK);
  const block = concatBytes([
    checked(padded(Uint8Array.of(2, 0, LZMA2_FILTER, 1, DICTIONARY_CODE))),
    encodeLzma2(bytes),
  ]);
  const index = checked(padded(Uint8Array.of(0, 1, ...varint(block.length + 4), ...varint(bytes.length))));
  const footer = concatBytes([uint32Bytes(index.length / 4 - 1), flags]);
  return concatBytes([
    MAGIC,
    checked(flags),
    padded(block),
    crc32(bytes),
    index,
    crc32(footer),
    footer,
    FOOTER_MAGIC,
  ]);
}
