import { ProblemError } from '@/api/problem';
import { KeyedQueue } from '../concurrency';
import { tooLarge } from '../faults';
import { inMebibytes } from '../limits';

export interface GetOptions {
  readonly signal?: AbortSignal | undefined;
  /** A store that can tell refuses a longer value without reading it. */
  readonly mostBytes?: number;
}

export type ByteRange =
  { readonly offset: number; readonly length: number } | { readonly suffixLength: number };

/** One version of a value, read in parts. A part that runs past the end comes back short. */
export interface RangeReader {
  /** Undefined if the key turns out to be absent. */
  read(range: ByteRange): Promise<Uint8Array | undefined>;
  close?(): Promise<void>;
}

export interface Entry {
  readonly name: string;
  readonly isFolder: boolean;
}

/** Gives a key's next value, or undefined to delete it. It may be run more than once. */
export type Change = () => Promise<Uint8Array | undefined>;

/**
 * Keys are paths with no leading slash, such as `waveform/c/0/0/0`. Only `get` is required: a store that
 * has `list` can be listed, one with `set` written, and one with `delete` erased from.
 */
export interface Store {
  /** Names the store in messages. */
  readonly location: string;
  /** Undefined only if the key is absent: a failure throws. The caller may change the bytes. */
  get(key: string, options?: GetOptions): Promise<Uint8Array | undefined>;
  /** Without it, a whole shard is fetched for each read. */
  openRanges?(key: string, options?: GetOptions): Promise<RangeReader | undefined>;
  /** In bytes; undefined if the key is absent. */
  size?(key: string): Promise<number | undefined>;
  /** What lies directly in a folder, which is "" for the root. */
  list?(folder: string): Promise<Entry[]>;
  /** The caller may change the bytes afterwards. */
  set?(key: string, bytes: Uint8Array): Promise<void>;
  delete?(key: string): Promise<void>;
  /** Runs a change while other processes are kept from the key. */
  update?(key: string, change: Change): Promise<void>;
  /** Removes a folder and all that it holds. Without it, the keys are deleted one by one. */
  removeFolder?(folder: string): Promise<void>;
  /** Forgets what is cached. */
  refresh?(): void;
}

export function checkValueSize(bytes: number, { mostBytes = Infinity }: GetOptions = {}): void {
  if (bytes > mostBytes) throw tooLarge(`it is over the limit of ${inMebibytes(mostBytes)}`);
}

/** The part of a value of some size that a range names. */
export function spanOf(range: ByteRange, size: number): { start: number; end: number } {
  if ('suffixLength' in range) return { start: Math.max(0, size - range.suffixLength), end: size };
  return { start: Math.min(range.offset, size), end: Math.min(range.offset + range.length, size) };
}

export function rangesOfBytes(bytes: Uint8Array): RangeReader {
  return {
    read(range) {
      const { start, end } = spanOf(range, bytes.length);
      return Promise.resolve(new Uint8Array(bytes.subarray(start, end)));
    },
  };
}

export async function openRanges(
  store: Store,
  key: string,
  options?: GetOptions,
): Promise<RangeReader | undefined> {
  if (store.openRanges) return store.openRanges(key, options);
  const bytes = await store.get(key, options);
  return bytes && rangesOfBytes(bytes);
}

export async function sizeOf(store: Store, key: string): Promise<number | undefined> {
  return store.size ? store.size(key) : (await store.get(key))?.length;
}

export function cannot(store: Store, what: string): ProblemError {
  return new ProblemError(
    'forbidden',
    `${store.location} cannot be ${what}. Make a folder of it with "boresight zarr copy".`,
  );
}

/** Every key below a folder. */
export async function* keysBelow(store: Store, folder: string, depth = Infinity): AsyncGenerator<string> {
  if (!store.list) throw cannot(store, 'listed');
  for (const { name, isFolder } of await store.list(folder)) {
    const key = folder === '' ? name : `${folder}/${name}`;
    if (!isFolder) yield key;
    else if (depth > 0) yield* keysBelow(store, key, depth - 1);
  }
}

export async function removeFolder(store: Store, folder: string): Promise<void> {
  if (store.removeFolder) return store.removeFolder(folder);
  for await (const key of keysBelow(store, folder))
    await updateKey(store, key, () => Promise.resolve(undefined));
}

const queues = new WeakMap<Store, KeyedQueue>();

/** Every write goes through here, so that writers of one key take turns and none loses another's work. */
export function updateKey(store: Store, key: string, change: Change): Promise<void> {
  const queue = queues.get(store) ?? new KeyedQueue();
  queues.set(store, queue);
  return queue.run(key, async () => {
    if (store.update) return store.update(key, change);
    const bytes = await change();
    await (bytes ? store.set?.(key, bytes) : store.delete?.(key));
    if (!(bytes ? 'set' in store : 'delete' in store))
      throw cannot(store, bytes ? 'written to' : 'erased from');
  });
}
