// A shard holds encoded chunks and an index, which gives an offset and a length for each, in C order.
import { damaged, Fault, tooLarge, unsupported } from '../faults';
import { copyFromChunk, copyIntoChunk } from '../indexing/copy';
import { gridCounts, gridIndices } from '../indexing/grid';
import { type JsonObject, quote } from '../json';
import { LIMITS } from '../limits';
import { parseChunkShape, parseCodecs } from '../metadata/types';
import { type ByteRange, spanOf } from '../stores/store';
import { concatBytes } from '@/formats/bytes/arrays';
import { allocate, numericType, partsOf, product, repeat } from '../values/data-type';
import type { ChunkSpec, ElementCodec } from './codec';
import { createPipeline, type Pipeline } from './pipeline';

const ABSENT = 2n ** 64n - 1n;

export interface Extent {
  readonly offset: number;
  readonly length: number;
}

export interface ShardLayout {
  readonly chunkShape: readonly number[];
  readonly count: number;
  readonly chunks: Pipeline;
  readonly indexRange: ByteRange;
  /** Gives where the chunk at a place lies, or undefined if it is absent. */
  readIndex(bytes: Uint8Array): Promise<(place: number) => Extent | undefined>;
  split(shard: Uint8Array): Promise<(Uint8Array | undefined)[]>;
  join(chunks: readonly (Uint8Array | undefined)[]): Promise<Uint8Array>;
}

export function innerShapeOf(configuration: JsonObject, shardShape: readonly number[]): number[] {
  const shape = parseChunkShape(configuration.chunk_shape, shardShape);
  if (shape.some((size, axis) => shardShape[axis]! % size !== 0)) {
    throw damaged(`its shards of ${quote(shardShape)} do not hold whole chunks of ${quote(shape)}`);
  }
  return shape;
}

export function bytesAt(bytes: Uint8Array | undefined, { offset, length }: Extent): Uint8Array {
  if (!bytes || offset + length > bytes.length) throw damaged('the shard is cut short');
  return bytes.subarray(offset, offset + length);
}

export async function shardLayout(configuration: JsonObject, spec: ChunkSpec): Promise<ShardLayout> {
  if (spec.fill.length === 0) throw unsupported('a shard of values that another codec has changed');
  const chunkShape = innerShapeOf(configuration, spec.shape);
  const counts = gridCounts(spec.shape, chunkShape);
  const count = product(counts);
  if (count > LIMITS.chunksPerShard) throw tooLarge(`a shard has more than ${LIMITS.chunksPerShard} chunks`);
  const indexSpec = { shape: [...counts, 2], type: numericType('uint64'), fill: BigUint64Array.of(ABSENT) };
  const index = await createPipeline(
    parseCodecs(configuration.index_codecs ?? ['bytes', 'crc32c']),
    indexSpec,
  );
  const indexBytes = index.encodedBytes;
  if (indexBytes === undefined) throw unsupported('a compressed shard index');
  const isIndexFirst = configuration.index_location === 'start';
  const layout: ShardLayout = {
    chunkShape,
    count,
    chunks: await createPipeline(parseCodecs(configuration.codecs), { ...spec, shape: chunkShape }),
    indexRange: isIndexFirst ? { offset: 0, length: indexBytes } : { suffixLength: indexBytes },
    async readIndex(bytes) {
      const entries = await index.decode(bytes).catch((error: unknown) => {
        throw error instanceof Fault ? damaged(`the shard's index cannot be read (${error.message})`) : error;
      });
      return (place) => {
        const [offset, length] = [entries[2 * place], entries[2 * place + 1]];
        if (offset === ABSENT && length === ABSENT) return undefined;
        if (Number(length) > LIMITS.storedBytes || !Number.isSafeInteger(Number(offset)))
          throw damaged("the shard's index is corrupt");
        return { offset: Number(offset), length: Number(length) };
      };
    },
    async split(shard) {
      const { start, end } = spanOf(layout.indexRange, shard.length);
      const extentOf = await layout.readIndex(shard.subarray(start, end));
      return Array.from({ length: count }, (_, place) => extentOf(place)).map(
        (extent) => extent && bytesAt(shard, extent),
      );
    },
    async join(chunks) {
      const entries = new BigUint64Array(2 * count).fill(ABSENT);
      let offset = isIndexFirst ? indexBytes : 0;
      chunks.forEach((chunk, place) => {
        if (chunk) entries.set([BigInt(offset), BigInt(chunk.length)], 2 * place);
        offset += chunk?.length ?? 0;
      });
      const [present, encoded] = [chunks.filter((chunk) => chunk !== undefined), await index.encode(entries)];
      return concatBytes(isIndexFirst ? [encoded, ...present] : [...present, encoded]);
    },
  };
  return layout;
}

/** For a shard that can only be decoded whole: one inside another, or one under a further codec. */
export async function shardingCodec(configuration: JsonObject, spec: ChunkSpec): Promise<ElementCodec> {
  const layout = await shardLayout(configuration, spec);
  const { shape, type, fill } = spec;
  const { chunkShape } = layout;
  const places = [...gridIndices(gridCounts(shape, chunkShape))].map((index) =>
    index.map((chunk, axis) => ({
      chunk,
      runs: [{ start: 0, step: 1, count: chunkShape[axis]!, at: chunk * chunkShape[axis]! }],
    })),
  );
  return {
    kind: 'array-to-bytes',
    async decode(bytes) {
      const whole = { data: repeat(type, fill, product(shape)), shape };
      for (const [place, chunk] of (await layout.split(bytes)).entries()) {
        if (chunk)
          copyFromChunk(
            { data: await layout.chunks.decode(chunk), shape: chunkShape },
            places[place]!,
            whole,
            partsOf(type),
          );
      }
      return whole.data;
    },
    async encode(data) {
      const encode = (pieces: (typeof places)[number]) => {
        const chunk = { data: allocate(type, product(chunkShape)), shape: chunkShape };
        copyIntoChunk(chunk, pieces, { data, shape }, partsOf(type));
        return layout.chunks.encode(chunk.data);
      };
      return layout.join(await Promise.all(places.map(encode)));
    },
  };
}
