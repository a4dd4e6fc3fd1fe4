import type { ByteRange, Store } from '@/formats/zarr/stores/store';

type Fetched = Uint8Array | undefined | Promise<Uint8Array | undefined>;

/** What zarrita calls a store. A `Map` is one. */
export interface ZarritaStore {
  get(key: `/${string}`): Fetched;
  getRange?(key: `/${string}`, range: ByteRange): Fetched;
  set?(key: `/${string}`, bytes: Uint8Array): unknown;
  delete?(key: `/${string}`): unknown;
}

/** Their keys begin with a slash, and they may hand out bytes that they keep. */
export function fromZarritaStore(store: ZarritaStore, location = 'The zarrita store'): Store {
  const copied = async (fetched: Fetched) => {
    const bytes = await fetched;
    return bytes && new Uint8Array(bytes);
  };
  return {
    location,
    get: (key) => copied(store.get(`/${key}`)),
    ...(store.getRange && {
      openRanges: (key) => Promise.resolve({ read: (range) => copied(store.getRange?.(`/${key}`, range)) }),
    }),
    ...(store.set && {
      set: async (key, bytes) => {
        await store.set?.(`/${key}`, new Uint8Array(bytes));
      },
    }),
    ...(store.delete && {
      delete: async (key) => {
        await store.delete?.(`/${key}`);
      },
    }),
  };
}
