// The codecs that zarrita brings. Loading them is slow, so it waits until one is used.
import { messageOf, unsupported } from '../faults';
import type { JsonObject } from '../json';
import { parseV3Dtype } from '../metadata/v3-dtype';
import type { Data } from '../values/data-type';
import type { ArrayCodec, ChunkSpec } from './codec';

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

export function zarritaEncoder(
  name: string,
  configuration: JsonObject,
): (bytes: Uint8Array) => Promise<Uint8Array> {
  let codec: Promise<ZarritaCodec> | undefined;
  return async (bytes) => (await (codec ??= zarritaCodec(name, configuration))).encode(bytes);
}

/** `scale_offset` and `cast_value`, which change each number by itself. They are only read. */
export async function zarritaNumberCodec(
  name: string,
  configuration: JsonObject,
  spec: ChunkSpec,
): Promise<ArrayCodec> {
  const type = configuration.data_type === undefined ? spec.type : parseV3Dtype(configuration.data_type);
  const chunk = { dataType: spec.type.name, shape: spec.shape, fillValue: null };
  const codec = await zarritaCodec<{ data: Data }>(name, configuration, chunk).catch((error: unknown) => {
    throw unsupported(`this use of the codec "${name}" (${messageOf(error)})`);
  });
  return {
    kind: 'array-to-array',
    // Only a shard that follows would need the fill value in its encoded form, and that is refused.
    encodedSpec: { shape: spec.shape, type, fill: [] },
    decode: async (data) => (await codec.decode({ data })).data,
  };
}
