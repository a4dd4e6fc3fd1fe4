import type { Awaitable } from './codecs/codec';
import { createPipeline, type Pipeline } from './codecs/pipeline';
import { bytesAt, type Extent, innerShapeOf, type ShardLayout, shardLayout } from './codecs/sharding';
import type { JsonObject } from './json';
import { LIMITS } from './limits';
import type { ArrayMetadata } from './metadata/types';
import { openRanges, type Store, updateKey } from './stores/store';
import type { Data } from './values/data-type';

/** Gives a chunk's next values, or undefined to leave it absent. `current` reads what it holds now. */
export type ChunkChange = (current: () => Promise<Data | undefined>) => Awaitable<Data | undefined>;

/** Reads and writes the chunks under one key: the only one, or those of a shard, by their place in it. */
export interface ChunkFiles {
  /** `use` is told a position in `places`. */
  read(
    key: string,
    places: readonly number[],
    use: (at: number, data: Data | undefined) => void,
    signal?: AbortSignal,
  ): Promise<void>;
  update(key: string, changes: ReadonlyMap<number, ChunkChange>): Promise<void>;
}

/** Neighbours in a shard are fetched together, up to this much. */
const SPAN_BYTES = 8 * 2 ** 20;

/** Set where the chunks of a shard can be read one at a time. */
function shardingOf({ codecs }: ArrayMetadata): JsonObject | undefined {
  return codecs.length === 1 && codecs[0]!.name === 'sharding_indexed' ? codecs[0]!.configuration : undefined;
}

export function chunkShapeOf(metadata: ArrayMetadata): readonly number[] {
  const sharding = shardingOf(metadata);
  return sharding ? innerShapeOf(sharding, metadata.gridShape) : metadata.gridShape;
}

function plainFiles(store: Store, pipeline: Pipeline, { keys }: ArrayMetadata): ChunkFiles {
  const load = async (key: string, signal?: AbortSignal) => {
    const options = { signal, mostBytes: LIMITS.storedBytes };
    let bytes = await store.get(key, options);
    if (!bytes && keys.mayBeNested && 'list' in store) {
      bytes = await store.get(
        key.replace(/[^/]+$/, (name) => name.replaceAll('.', '/')),
        options,
      );
    }
    return bytes && pipeline.decode(bytes);
  };
  return {
    read: async (key, _, use, signal) => use(0, await load(key, signal)),
    update: (key, changes) =>
      updateKey(store, key, async () => {
        const data = await changes.get(0)!(() => load(key));
        return data && pipeline.encode(data);
      }),
  };
}

function spansOf<Item extends Extent>(items: Item[]): (Extent & { items: Item[] })[] {
  const spans: { offset: number; length: number; items: Item[] }[] = [];
  for (const item of items.sort((a, b) => a.offset - b.offset)) {
    const last = spans.at(-1);
    if (last && last.offset + last.length === item.offset && last.length < SPAN_BYTES) {
      last.length += item.length;
      last.items.push(item);
    } else spans.push({ offset: item.offset, length: item.length, items: [item] });
  }
  return spans;
}

function shardFiles(store: Store, layout: ShardLayout): ChunkFiles {
  return {
    async read(key, places, use, signal) {
      const shard = await openRanges(store, key, { signal, mostBytes: LIMITS.storedBytes });
      try {
        const index = await shard?.read(layout.indexRange);
        const extentOf = index && (await layout.readIndex(index));
        const present = places.flatMap((place, at) => {
          const extent = extentOf?.(place);
          if (!extent) use(at, undefined);
          return extent ? [{ ...extent, at }] : [];
        });
        for (const span of spansOf(present)) {
          signal?.throwIfAborted();
          const bytes = await shard!.read(span);
          for (const { offset, length, at } of span.items) {
            use(at, await layout.chunks.decode(bytesAt(bytes, { offset: offset - span.offset, length })));
          }
        }
      } finally {
        await shard?.close?.();
      }
    },
    update: (key, changes) =>
      updateKey(store, key, async () => {
        const shard = await store.get(key, { mostBytes: LIMITS.storedBytes });
        const chunks = shard
          ? await layout.split(shard)
          : new Array<Uint8Array | undefined>(layout.count).fill(undefined);
        for (const [place, change] of changes) {
          const stored = chunks[place];
          const data = await change(async () => stored && layout.chunks.decode(stored.slice()));
          chunks[place] = data && (await layout.chunks.encode(data));
        }
        return chunks.some(Boolean) ? layout.join(chunks) : undefined;
      }),
  };
}

export async function openChunkFiles(store: Store, metadata: ArrayMetadata): Promise<ChunkFiles> {
  const spec = { shape: metadata.gridShape, type: metadata.type, fill: metadata.fill };
  const sharding = shardingOf(metadata);
  if (sharding) return shardFiles(store, await shardLayout(sharding, spec));
  return plainFiles(store, await createPipeline(metadata.codecs, spec), metadata);
}
