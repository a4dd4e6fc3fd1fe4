// Blosc 1: a header, the offset of each block, then the blocks, each one stream or a stream per byte of the type.
import { damaged, unsupported } from '../faults';
import type { JsonObject } from '../json';
import { viewOf } from '@/formats/bytes/arrays';
import { decodeBloscLz } from './blosclz';
import { type BytesCodec, checkDecodedSize, type ChunkSpec, type DecodedSize } from './codec';
import { inflate } from './compressors';
import { decodeLz4Block } from './lz4-block';
import { unshuffle, unshuffleBits } from './shuffle';
import { zarritaCodec, zarritaEncoder } from './zarrita';

const HEADER_BYTES = 16;
const [SHUFFLED, UNCOMPRESSED, BIT_SHUFFLED, UNSPLIT] = [1, 2, 4, 16];
const [BLOSCLZ, LZ4, ZLIB, ZSTD] = [0, 1, 3, 4];
const [MOST_STREAMS, SHORTEST_STREAM] = [16, 128];

/** Holds a block between decoding and unshuffling, with no await between the two. */
const scratch = new Uint8Array(2 ** 21);

type StreamDecoder = (input: Uint8Array, output: Uint8Array) => void;

async function streamDecoder(compressor: number): Promise<StreamDecoder | undefined> {
  if (compressor === BLOSCLZ) return decodeBloscLz;
  if (compressor === LZ4) return decodeLz4Block;
  if (compressor !== ZLIB && compressor !== ZSTD) return undefined;
  const decode = compressor === ZLIB ? inflate : await (await import('./zstd')).loadZstd();
  return (input, output) => {
    const decoded = decode(input, { exact: output.length, most: output.length });
    if (decoded.length !== output.length) throw damaged('a blosc block is cut short');
    output.set(decoded);
  };
}

function decodeBlock(
  bytes: Uint8Array,
  start: number,
  block: Uint8Array,
  streams: number,
  decode: StreamDecoder,
): void {
  const length = block.length / streams;
  for (let stream = 0, at = start; stream < streams; stream++) {
    const end = at + 4 + viewOf(bytes).getUint32(at, true);
    if (at < HEADER_BYTES || end > bytes.length) throw damaged('a blosc block lies outside it');
    const [input, output] = [
      bytes.subarray(at + 4, end),
      block.subarray(stream * length, (stream + 1) * length),
    ];
    if (input.length === length) output.set(input);
    else decode(input, output);
    at = end;
  }
}

/** zarrita's decoder is several times slower and reports no errors, so it takes only the rare Snappy. */
async function decodeBlosc(bytes: Uint8Array, size: DecodedSize): Promise<Uint8Array> {
  const view = viewOf(bytes);
  if (bytes.length < HEADER_BYTES || view.getUint32(12, true) > bytes.length) {
    throw damaged(`it holds ${bytes.length} bytes, fewer than its blosc header says`);
  }
  const [flags, width] = [bytes[2]!, bytes[3]!];
  const total = checkDecodedSize(view.getUint32(4, true), size);
  if (flags & UNCOMPRESSED) return bytes.slice(HEADER_BYTES, HEADER_BYTES + total);
  const blockBytes = view.getUint32(8, true);
  if (blockBytes === 0 || blockBytes > total || width === 0) throw damaged('its blosc header is corrupt');
  if (bytes[0]! > 2) throw unsupported(`the blosc format ${bytes[0]!}`);
  const decode = await streamDecoder(flags >> 5);
  if (!decode) return (await zarritaCodec('blosc', {})).decode(bytes);

  const isSplit = !(flags & UNSPLIT) && width <= MOST_STREAMS && blockBytes / width >= SHORTEST_STREAM;
  if (isSplit && blockBytes % width !== 0) throw damaged('its blosc header is corrupt');
  const decoded = new Uint8Array(total);
  const restore =
    flags & SHUFFLED && width > 1 ? unshuffle : flags & BIT_SHUFFLED ? unshuffleBits : undefined;
  const shuffled = restore && (blockBytes <= scratch.length ? scratch : new Uint8Array(blockBytes));
  for (let index = 0; index * blockBytes < total; index++) {
    const block = decoded.subarray(index * blockBytes, (index + 1) * blockBytes);
    const target = shuffled?.subarray(0, block.length) ?? block;
    const streams = isSplit && block.length === blockBytes ? width : 1;
    decodeBlock(bytes, view.getUint32(HEADER_BYTES + 4 * index, true), target, streams, decode);
    restore?.(target, block, width);
  }
  return decoded;
}

export function bloscCodec({ cname, clevel, shuffle = 1 }: JsonObject, { type }: ChunkSpec): BytesCodec {
  const automatic = type.itemBytes === 1 ? 2 : 1;
  const code =
    typeof shuffle === 'string' ? ['noshuffle', 'shuffle', 'bitshuffle'].indexOf(shuffle) : shuffle;
  const encode = zarritaEncoder('blosc', { cname, clevel, shuffle: code === -1 ? automatic : code });
  return { kind: 'bytes-to-bytes', decode: decodeBlosc, encode };
}
