import { damaged, type Fault, tooLarge } from '../faults';
import type { JsonObject } from '../json';
import { inMebibytes } from '../limits';
import type { Data, DataType } from '../values/data-type';

export type Awaitable<T> = T | Promise<T>;

/** The chunk that a codec is given to encode. */
export interface ChunkSpec {
  readonly shape: readonly number[];
  readonly type: DataType;
  /** One element; empty after a codec that changes values. */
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

export function tooMuch({ exact, most }: DecodedSize): Fault {
  if (exact !== undefined) return damaged(`it decodes to more than the ${exact} bytes that are expected`);
  return tooLarge(`it decodes to more than ${inMebibytes(most)}, the limit for its stored size`);
}

/** Passes on a size that the stored bytes claim, if it is within bounds. */
export function checkDecodedSize(bytes: number, size: DecodedSize): number {
  if (bytes > size.most) throw tooMuch(size);
  return bytes;
}
