import type { JsonObject } from '../json';
import type { BytesCodec } from './codec';
import { zarritaCodec } from './zarrita';

export async function viaZarrita(name: string, configuration: JsonObject): Promise<BytesCodec> {
  const shuffle =
    typeof configuration.shuffle === 'string'
      ? ['noshuffle', 'shuffle', 'bitshuffle'].indexOf(configuration.shuffle)
      : configuration.shuffle;
  const codec = await zarritaCodec(name, { ...configuration, shuffle });
  return {
    kind: 'bytes-to-bytes',
    decode: (bytes) => codec.decode(bytes),
    encode: (bytes) => codec.encode(bytes),
  };
}
