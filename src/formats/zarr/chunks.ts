import type { Awaitable, ChunkSpec } from './codecs/codec';
import { createPipeline } from './codecs/pipeline';
import { LIMITS } from './limits';
import type { ArrayMetadata } from './metadata/types';
import { type Store, updateKey } from './stores/store';
import type { Data } from './values/data-type';

/** Gives a chunk's next values, or undefined to leave it absent. `current` reads what it holds now. */
export type ChunkChange = (current: () => Promise<Data | undefined>) => Awaitable<Data | undefined>;

/** Reads and writes the chunks under one key: the only one, or those of a shard, by their place in it. */
export interface ChunkFiles {
  read(
    key: string,
    places: readonly number[],
    use: (at: number, data: Data | undefined) => void,
    signal?: AbortSignal,
  ): Promise<void>;
  update(key: string, changes: ReadonlyMap<number, ChunkChange>): Promise<void>;
}

/** No codec doubles the size of what it is given. */
const MOST_STORED_BYTES = 2 * LIMITS.chunkBytes;

export async function openChunkFiles(
  store: Store,
  { codecs, gridShape, type, fill }: ArrayMetadata,
): Promise<ChunkFiles> {
  const spec: ChunkSpec = { shape: gridShape, type, fill };
  const pipeline = await createPipeline(codecs, spec);
  const load = async (key: string, signal?: AbortSignal) => {
    const bytes = await store.get(key, { signal, mostBytes: MOST_STORED_BYTES });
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

export function chunkShapeOf(metadata: ArrayMetadata): readonly number[] {
  return metadata.gridShape;
}
