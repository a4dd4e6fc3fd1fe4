import { damaged } from '../faults';

/** This distance says that a longer one follows, counted from here. */
const FAR = 8191;

/** Decodes one BloscLZ stream, which must fill `output` exactly. */
export function decodeBloscLz(input: Uint8Array, output: Uint8Array): void {
  let [read, written] = [0, 0];
  const next = () => input[read++] ?? 0;
  while (read < input.length) {
    const control = read === 0 ? next() & 31 : next();
    let count = control < 32 ? control + 1 : (control >> 5) + 2;
    if (control >= 7 << 5) for (let more = 255; more === 255; count += more) more = next();
    if (written + count > output.length) break;
    if (control < 32) {
      output.set(input.subarray(read, (read += count)), written);
    } else {
      const near = ((control & 31) << 8) + next();
      const source = written - 1 - (near === FAR ? FAR + (next() << 8) + next() : near);
      if (source < 0) break;
      for (let at = 0; at < count; at++) output[written + at] = output[source + at]!;
    }
    written += count;
    if (read === input.length && written === output.length) return;
  }
  throw damaged('its BloscLZ data are cut short or corrupt');
}
