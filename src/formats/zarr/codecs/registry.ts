import { ProblemError } from '@/api/problem';
import type { CodecFactory } from './codec';
import { viaZarrita } from './compressors';
import { bytesCodec, jsonCodec, transposeCodec, variableLengthCodec } from './elements';

const factories = new Map<string, CodecFactory>([
  ['bytes', bytesCodec],
  ['endian', bytesCodec],
  ['vlen-utf8', variableLengthCodec],
  ['vlen-bytes', variableLengthCodec],
  ['json2', jsonCodec],
  ['transpose', transposeCodec],
  ['blosc', (configuration) => viaZarrita('blosc', configuration)],
  ['zstd', (configuration) => viaZarrita('zstd', configuration)],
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
