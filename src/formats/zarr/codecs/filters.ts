// The numcodecs filters. Each sees the bytes that it is given as elements of its own `dtype`.
import { damaged, unsupported } from '../faults';
import type { JsonObject } from '../json';
import { parseNumpyDtype, type StoredType } from '../metadata/numpy-dtype';
import { allocate, arrayClassOf, partsOf, type Slots, type TypedArray } from '../values/data-type';
import { decodeElements, encodeElements } from '../values/elements';
import { type BytesCodec, checkDecodedSize, type ChunkSpec } from './codec';
import { shuffle, unshuffle } from './shuffle';

type Step = (input: TypedArray, output: TypedArray) => void;

const isWide = (data: TypedArray) => data instanceof BigInt64Array || data instanceof BigUint64Array;

/** Converts as NumPy's `astype` does: towards zero, and wrapping. */
function put(output: TypedArray, at: number, value: number | bigint): void {
  if (!isWide(output)) output[at] = Number(value);
  else output[at] = typeof value === 'bigint' ? value : BigInt(Math.trunc(value) || 0);
}

const cast: Step = (input, output) => input.forEach((value, at) => put(output, at, value));

function numberType(dtype: unknown, fallback: StoredType): StoredType {
  const stored = dtype === undefined || dtype === null ? fallback : parseNumpyDtype(dtype);
  if (!arrayClassOf(stored.type) || partsOf(stored.type) === 2)
    throw unsupported(`a filter on ${stored.type.name}`);
  return stored;
}

function convert(bytes: Uint8Array, from: StoredType, to: StoredType, step: Step): Uint8Array {
  if (bytes.length % from.type.itemBytes! !== 0) throw damaged('it is cut short');
  const input = decodeElements(from.type, bytes, from.bigEndian) as TypedArray;
  const output = allocate(to.type, input.length) as TypedArray;
  step(input, output);
  return encodeElements(to.type, output, to.bigEndian);
}

function filter({ dtype, astype }: JsonObject, { type }: ChunkSpec, decode: Step, encode?: Step): BytesCodec {
  const plain = numberType(dtype, { type, bigEndian: false });
  const stored = numberType(astype, plain);
  const isLossless = stored.type.name === plain.type.name;
  return {
    kind: 'bytes-to-bytes',
    encodedType: stored.type,
    encodedSize: (bytes) => (bytes / plain.type.itemBytes!) * stored.type.itemBytes!,
    decode: (bytes) => convert(bytes, stored, plain, decode),
    ...(encode && isLossless && { encode: (bytes) => convert(bytes, plain, stored, encode) }),
  };
}

/** Both are numbers, or both are bigints. */
const add = (a: unknown, b: unknown) => (a as number) + (b as number);

const accumulate: Step = (input, output) => {
  cast(input, output);
  for (let at = 1; at < output.length; at++) (output as Slots)[at] = add(output[at - 1], output[at]);
};

const difference: Step = (input, output) => {
  input.forEach((value, at) => ((output as Slots)[at] = at === 0 ? value : add(value, -input[at - 1]!)));
};

function fixedScaleOffset(configuration: JsonObject, spec: ChunkSpec): BytesCodec {
  const [scale, offset] = [Number(configuration.scale), Number(configuration.offset)];
  if (!scale || Number.isNaN(offset)) throw damaged('its fixedscaleoffset filter has no scale or no offset');
  return filter(configuration, spec, (input, output) =>
    input.forEach((value, at) => put(output, at, Number(value) / scale + offset)),
  );
}

/** The first byte counts the padding bits; then come the bits, from the high end. */
const packBits = (): BytesCodec => ({
  kind: 'bytes-to-bytes',
  encodedSize: (bytes) => 1 + Math.ceil(bytes / 8),
  decode(bytes, size) {
    const bits = new Uint8Array(checkDecodedSize(8 * (bytes.length - 1) - bytes[0]!, size));
    return bits.map((_, at) => (bytes[1 + (at >> 3)]! >> (7 - (at & 7))) & 1);
  },
});

function shuffleFilter({ elementsize = 4 }: JsonObject): BytesCodec {
  const width = Math.max(1, Number(elementsize));
  if (!Number.isInteger(width) || width > 2 ** 16)
    throw damaged('its shuffle filter has no usable element size');
  return {
    kind: 'bytes-to-bytes',
    encodedSize: (bytes) => bytes,
    decode: (bytes) => unshuffle(bytes, new Uint8Array(bytes.length), width),
    encode: (bytes) => shuffle(bytes, width),
  };
}

/** Rounding leaves nothing to undo, and values that are written unrounded read back as they are. */
const bitRound = (): BytesCodec => ({
  kind: 'bytes-to-bytes',
  encodedSize: (bytes) => bytes,
  decode: (bytes) => bytes,
  encode: (bytes) => bytes,
});

export const FILTERS = {
  delta: (configuration: JsonObject, spec: ChunkSpec) => filter(configuration, spec, accumulate, difference),
  quantize: (configuration: JsonObject, spec: ChunkSpec) => filter(configuration, spec, cast, cast),
  astype: ({ decode_dtype: dtype, encode_dtype: astype }: JsonObject, spec: ChunkSpec) =>
    filter({ dtype, astype }, spec, cast),
  fixedscaleoffset: fixedScaleOffset,
  packbits: packBits,
  shuffle: shuffleFilter,
  bitround: bitRound,
};
