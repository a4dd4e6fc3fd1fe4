const POLYNOMIAL = 0x8408;

/** Entry 256 k + b is the remainder of the byte b followed by k zero bytes, so that eight are taken at once. */
const TABLE = new Uint16Array(8 * 256);
for (let byte = 0; byte < 256; byte++) {
  let crc = byte;
  for (let bit = 0; bit < 64; bit++) {
    crc = crc & 1 ? (crc >> 1) ^ POLYNOMIAL : crc >> 1;
    if (bit % 8 === 7) TABLE[(bit >> 3) * 256 + byte] = crc;
  }
}

/** CRC-16/MCRF4XX: reflected, started at 0xFFFF, with no final XOR. */
export function crc16(bytes: Uint8Array): number {
  let crc = 0xffff;
  let at = 0;
  for (; at + 8 <= bytes.length; at += 8) {
    crc =
      TABLE[1792 + ((crc ^ bytes[at]!) & 0xff)]! ^
      TABLE[1536 + ((crc >> 8) ^ bytes[at + 1]!)]! ^
      TABLE[1280 + bytes[at + 2]!]! ^
      TABLE[1024 + bytes[at + 3]!]! ^
      TABLE[768 + bytes[at + 4]!]! ^
      TABLE[512 + bytes[at + 5]!]! ^
      TABLE[256 + bytes[at + 6]!]! ^
      TABLE[bytes[at + 7]!]!;
  }
  for (; at < bytes.length; at++) crc = (crc >> 8) ^ TABLE[(crc ^ bytes[at]!) & 0xff]!;
  return crc;
}
