import { ProblemError } from '@/api/problem';
import type { CodecFactory } from './codec';
import { bytesCodec, jsonCodec, transposeCodec, variableLengthCodec } from './elements';
import { FILTERS } from './filters';
import { shardingCodec } from './sharding';
import { zarritaNumberCodec } from './zarrita';

const lazy =
  (load: () => Promise<CodecFactory>): CodecFactory =>
  async (configuration, spec) =>
    (await load())(configuration, spec);
const CHECKSUMS = ['crc32c', 'crc32', 'adler32', 'fletcher32'] as const;

const factories = new Map<string, CodecFactory>([
  ['bytes', bytesCodec],
  ['endian', bytesCodec],
  ['vlen-utf8', variableLengthCodec],
  ['vlen-bytes', variableLengthCodec],
  ['json2', jsonCodec],
  ['transpose', transposeCodec],
  ['sharding_indexed', (configuration, spec) => shardingCodec(configuration, spec)],
  ['blosc', lazy(async () => (await import('./blosc')).bloscCodec)],
  ['zstd', lazy(async () => (await import('./zstd')).zstdCodec)],
  ['gzip', lazy(async () => (await import('./compressors')).gzipCodec)],
  ['zlib', lazy(async () => (await import('./compressors')).zlibCodec)],
  ['lz4', lazy(async () => (await import('./compressors')).lz4Codec)],
  ['bz2', lazy(async () => (await import('./bz2')).bz2Codec)],
  ['lzma', lazy(async () => (await import('./lzma/codec')).lzmaCodec)],
  ['scale_offset', (configuration, spec) => zarritaNumberCodec('scale_offset', configuration, spec)],
  ['cast_value', (configuration, spec) => zarritaNumberCodec('cast_value', configuration, spec)],
  ...CHECKSUMS.map(
    (name) => [name, lazy(async () => (await import('./checksums')).CHECKSUM_CODECS[name])] as const,
  ),
  ...Object.entries(FILTERS),
]);

/** A codec has one name here, whether or not the metadata put `numcodecs.` before it. */
export const plainName = (name: string): string => name.replace(/^numcodecs\./, '');

export function findCodec(name: string): CodecFactory | undefined {
  return factories.get(plainName(name));
}

/** Adds a codec for this thread, under its version 3 name or its version 2 id. */
export function registerCodec(name: string, factory: CodecFactory): void {
  if (findCodec(name)) throw new ProblemError('exists', `The codec "${name}" is already registered.`);
  factories.set(plainName(name), factory);
}
