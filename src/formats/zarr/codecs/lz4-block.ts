import { damaged } from '../faults';
import { viewOf } from '@/formats/bytes/arrays';

const SHORTEST_MATCH = 4;
/** Copies go four bytes at a time and may overrun by this much, so they keep clear of the ends. */
const OVERRUN = 16;

/** Decodes one LZ4 block, which must fill `output` exactly. */
export function decodeLz4Block(input: Uint8Array, output: Uint8Array): void {
  const [from, to] = [viewOf(input), viewOf(output)];
  const inputEnd = input.length;
  const outputEnd = output.length;
  let read = 0;
  let written = 0;
  while (read < inputEnd) {
    const token = input[read++]!;
    let count = token >> 4;
    if (count < 15 && read + OVERRUN <= inputEnd && written + OVERRUN <= outputEnd) {
      to.setInt32(written, from.getInt32(read, true), true);
      for (let at = 4; at < count; at += 4) to.setInt32(written + at, from.getInt32(read + at, true), true);
    } else {
      if (count === 15) for (let more = 255; more === 255; count += more) more = input[read++] ?? 0;
      if (read + count > inputEnd || written + count > outputEnd) break;
      output.set(input.subarray(read, read + count), written);
    }
    read += count;
    written += count;
    if (read === inputEnd && written === outputEnd) return;
    if (read + 2 > inputEnd) break;

    const distance = from.getUint16(read, true);
    read += 2;
    count = (token & 15) + SHORTEST_MATCH;
    if (count === 15 + SHORTEST_MATCH)
      for (let more = 255; more === 255; count += more) more = input[read++] ?? 0;
    const source = written - distance;
    if (distance === 0 || source < 0 || written + count > outputEnd) break;
    if (distance >= 4 && written + count + OVERRUN <= outputEnd) {
      to.setInt32(written, to.getInt32(source, true), true);
      to.setInt32(written + 4, to.getInt32(source + 4, true), true);
      to.setInt32(written + 8, to.getInt32(source + 8, true), true);
      for (let at = 12; at < count; at += 4) to.setInt32(written + at, to.getInt32(source + at, true), true);
    } else if (distance === 1 && count > 32) output.fill(output[source]!, written, written + count);
    else for (let at = 0; at < count; at++) output[written + at] = output[source + at]!;
    written += count;
  }
  throw damaged('its LZ4 data are cut short or corrupt');
}
