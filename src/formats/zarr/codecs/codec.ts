import type { JsonObject } from '../json';
import type { Data, DataType } from '../values/data-type';

export type Awaitable<T> = T | Promise<T>;

/** The chunk that a codec is given to encode. */
export interface ChunkSpec {
  readonly shape: readonly number[];
  readonly type: DataType;
  /** One element. */
  readonly fill: Data;
}

/** `exact` is known where the earlier codecs have a fixed size. A codec never makes more than `most`. */
export interface DecodedSize {
  readonly exact: number | undefined;
  readonly most: number;
}

/** No codec changes what it is given. One that throws while decoding marks the chunk as damaged. */
export interface BytesCodec {
  readonly kind: 'bytes-to-bytes';
  decode(bytes: Uint8Array, size: DecodedSize): Awaitable<Uint8Array>;
  encode?(bytes: Uint8Array): Awaitable<Uint8Array>;
  /** For codecs whose output has a fixed size. */
  encodedSize?(decodedBytes: number): number;
  /** Set by filters, whose output is elements of this type. */
  readonly encodedType?: DataType;
}

export interface ElementCodec {
  readonly kind: 'array-to-bytes';
  decode(bytes: Uint8Array): Awaitable<Data>;
  encode?(data: Data): Awaitable<Uint8Array>;
  readonly encodedBytes?: number;
}

export interface ArrayCodec {
  readonly kind: 'array-to-array';
  decode(data: Data): Awaitable<Data>;
  encode?(data: Data): Awaitable<Data>;
  readonly encodedSpec: ChunkSpec;
}

export type Codec = BytesCodec | ElementCodec | ArrayCodec;
export type CodecFactory = (configuration: JsonObject, spec: ChunkSpec) => Awaitable<Codec>;
