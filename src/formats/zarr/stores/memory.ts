import { KeyTree } from './key-tree';
import type { Entry, Store } from './store';

export class MemoryStore implements Store {
  readonly location = 'The store in memory';
  readonly #values = new KeyTree<Uint8Array>();

  get(key: string): Promise<Uint8Array | undefined> {
    return Promise.resolve(this.#values.get(key)?.slice());
  }

  list(folder: string): Promise<Entry[]> {
    return Promise.resolve(this.#values.list(folder));
  }

  set(key: string, bytes: Uint8Array): Promise<void> {
    this.#values.set(key, new Uint8Array(bytes));
    return Promise.resolve();
  }

  delete(key: string): Promise<void> {
    this.#values.delete(key);
    return Promise.resolve();
  }
}
