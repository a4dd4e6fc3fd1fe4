// Shuffled bytes are every element's first byte, then every second byte, and so on. Spare bytes stay last.
import { viewOf } from '@/formats/bytes/arrays';

/** The usual case, int16 samples, four at a time. Gives the number of elements done. */
function unshufflePairs(input: Uint8Array, output: Uint8Array, count: number): number {
  const [from, to] = [viewOf(input), viewOf(output)];
  let at = 0;
  for (; at + 4 <= count; at += 4) {
    const low = from.getInt32(at, true);
    const high = from.getInt32(count + at, true);
    const even = (low & 0x00ff00ff) | ((high & 0x00ff00ff) << 8);
    const odd = ((low >>> 8) & 0x00ff00ff) | (high & 0xff00ff00);
    to.setInt32(2 * at, (even & 0xffff) | (odd << 16), true);
    to.setInt32(2 * at + 4, (even >>> 16) | (odd & 0xffff0000), true);
  }
  return at;
}

export function unshuffle(input: Uint8Array, output: Uint8Array, width: number): Uint8Array {
  const count = Math.floor(input.length / width);
  const done = width === 2 ? unshufflePairs(input, output, count) : 0;
  for (let byte = 0; byte < width; byte++) {
    for (let at = done; at < count; at++) output[at * width + byte] = input[byte * count + at]!;
  }
  output.set(input.subarray(count * width), count * width);
  return output;
}

export function shuffle(input: Uint8Array, width: number): Uint8Array {
  const [output, count] = [new Uint8Array(input), Math.floor(input.length / width)];
  for (let byte = 0; byte < width; byte++) {
    for (let at = 0; at < count; at++) output[byte * count + at] = input[at * width + byte]!;
  }
  return output;
}

/** Bit-shuffled bytes hold a row for each bit of the type. Blosc leaves alone a count that 8 does not divide. */
export function unshuffleBits(input: Uint8Array, output: Uint8Array, width: number): void {
  output.set(input);
  const row = Math.floor(input.length / width) / 8;
  if (!Number.isInteger(row)) return;
  const fourRows = (at: number) =>
    input[at]! | (input[at + row]! << 8) | (input[at + 2 * row]! << 16) | (input[at + 3 * row]! << 24);
  // The product gathers the lowest bits of the four bytes in its top four bits.
  const gather = (rows: number) => Math.imul(rows & 0x01010101, 0x10204080) >>> 28;
  for (let byte = 0; byte < width; byte++) {
    for (let group = 0; group < row; group++) {
      const low = fourRows(8 * byte * row + group);
      const high = fourRows((8 * byte + 4) * row + group);
      for (let at = 0; at < 8; at++)
        output[(8 * group + at) * width + byte] = gather(low >> at) | (gather(high >> at) << 4);
    }
  }
}
