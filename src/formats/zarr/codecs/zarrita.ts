// The codecs that zarrita brings. Loading them is slow, so it waits until one is used.
import { unsupported } from '../faults';
import type { JsonObject } from '../json';

export interface ZarritaCodec<Value = Uint8Array> {
  encode(value: Value): Value | Promise<Value>;
  decode(value: Value): Value | Promise<Value>;
}

export async function zarritaCodec<Value = Uint8Array>(
  name: string,
  configuration: JsonObject,
  chunk: JsonObject = {},
): Promise<ZarritaCodec<Value>> {
  const { registry } = await import('zarrita');
  const load = registry.get(name);
  if (!load) throw unsupported(`the codec "${name}"`);
  const maker = (await load()) as unknown as {
    fromConfig(configuration: JsonObject, chunk: JsonObject): ZarritaCodec<Value>;
  };
  return maker.fromConfig(configuration, chunk);
}
