// LZMA streams, and LZMA2, which cuts them into pieces. The whole output serves as the dictionary.
import { damaged } from '../../faults';
import { bufferOf, concatBytes, viewOf } from '@/formats/bytes/arrays';
import { type DecodedSize, tooMuch } from '../codec';
import { END_DISTANCE, LONGEST_MATCH, Model } from './model';
import { RangeDecoder, RangeEncoder } from './range-coder';

/** The usual literal context, literal position and position bits: 3, 0 and 2. */
const PROPERTIES = 0x5d;
/** Every decoder's dictionary is at least as large as that of xz's preset 0. */
const FARTHEST_MATCH = 2 ** 18;
/** Small enough that a piece which does not compress can be stored as it is. */
const PIECE_BYTES = 2 ** 16;

export const corrupt = (): Error => damaged('its LZMA data are cut short or corrupt');

/** Fills `window` from `start` until it is full or the end is marked, and gives where it stopped. */
export function decodeLzma(input: Uint8Array, model: Model, window: Uint8Array, start: number): number {
  const coder = new RangeDecoder(input);
  let at = start;
  while (at < window.length) {
    if (!model.isMatch(coder, at)) {
      window[at] = model.literal(coder, window, at);
      at++;
      continue;
    }
    const end = at + model.match(coder, at);
    const distance = model.distances[0]!;
    if (distance === END_DISTANCE) break;
    if (distance > at || end > window.length) throw corrupt();
    for (; at < end; at++) window[at] = window[at - distance]!;
  }
  return at;
}

/** Takes the latest earlier place with the same four bytes: quick, at some cost in size. */
function encodeLzma(window: Uint8Array, start: number, latest: Int32Array): Uint8Array {
  const [coder, model, view] = [new RangeEncoder(), new Model(PROPERTIES), viewOf(window)];
  for (let at = start; at < window.length;) {
    let [length, distance] = [0, 0];
    if (at > 0 && at + 4 <= window.length) {
      const hash = Math.imul(view.getInt32(at), 0x9e3779b1) >>> 16;
      distance = at - latest[hash]!;
      latest[hash] = at;
      const most = distance > FARTHEST_MATCH ? 0 : Math.min(LONGEST_MATCH, window.length - at);
      while (length < most && window[at + length] === window[at + length - distance]) length++;
    }
    if (model.isMatch(coder, at, Number(length >= 4))) at += model.match(coder, at, length, distance);
    else model.literal(coder, window, at++);
  }
  return coder.finish();
}

/** Decodes into the start of `room`, and says how much it read and wrote. */
export function decodeLzma2(
  bytes: Uint8Array,
  room: Uint8Array,
  size: DecodedSize,
): { read: number; written: number } {
  const input = bufferOf(bytes);
  let [read, written, origin, properties] = [0, 0, 0, NaN];
  let model: Model | undefined;
  for (let control = input.readUInt8(read++); control !== 0; control = input.readUInt8(read++)) {
    const isPacked = control >= 0x80;
    if (!isPacked && control > 2) throw corrupt();
    if (control === 1 || control >= 0xe0) origin = written;
    const count = (isPacked ? (control & 0x1f) << 16 : 0) + input.readUInt16BE(read) + 1;
    const stored = isPacked ? input.readUInt16BE(read + 2) + 1 : count;
    read += isPacked ? 4 : 2;
    if (control >= 0xc0) properties = input.readUInt8(read++);
    if (control >= 0xa0) model = new Model(properties);
    if (written + count > room.length) throw tooMuch(size);
    const [piece, window] = [bytes.subarray(read, read + stored), room.subarray(origin, written + count)];
    if (!isPacked) room.set(piece, written);
    else if (!model || decodeLzma(piece, model, window, written - origin) < window.length) throw corrupt();
    read += stored;
    written += count;
  }
  return { read, written };
}

export function encodeLzma2(bytes: Uint8Array): Uint8Array {
  const latest = new Int32Array(2 ** 16);
  const pieces: Uint8Array[] = [];
  const lessOne = (count: number) => [(count - 1) >> 8, (count - 1) & 0xff];
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    const plain = bytes.subarray(at, at + PIECE_BYTES);
    const packed = encodeLzma(bytes.subarray(0, at + PIECE_BYTES), at, latest);
    if (packed.length >= plain.length)
      pieces.push(Uint8Array.of(at === 0 ? 1 : 2, ...lessOne(plain.length)), plain);
    else
      pieces.push(
        Uint8Array.of(
          at === 0 ? 0xe0 : 0xc0,
          ...lessOne(plain.length),
          ...lessOne(packed.length),
          PROPERTIES,
        ),
        packed,
      );
  }
  return concatBytes([...pieces, Uint8Array.of(0)]);
}

/** Undoes xz's delta filter, in place. */
export function undoDelta(bytes: Uint8Array, distance: number): void {
  for (let at = distance; at < bytes.length; at++) bytes[at]! += bytes[at - distance]!;
}
