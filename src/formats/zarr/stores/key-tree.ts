import { joinPath, nameOf, parentOf } from '../paths';
import type { Entry } from './store';

/** A map from keys that can also be listed by folder. */
export class KeyTree<Value> {
  readonly #values = new Map<string, Value>();
  readonly #folders = new Map<string, Set<string>>();

  get(key: string): Value | undefined {
    return this.#values.get(key);
  }

  set(key: string, value: Value): void {
    this.#values.set(key, value);
    for (let path = key; path !== ''; path = parentOf(path)) {
      if (this.#folders.get(parentOf(path))?.add(nameOf(path))) return;
      this.#folders.set(parentOf(path), new Set([nameOf(path)]));
    }
  }

  delete(key: string): void {
    if (!this.#values.delete(key)) return;
    for (let path = key; path !== ''; path = parentOf(path)) {
      const names = this.#folders.get(parentOf(path))!;
      names.delete(nameOf(path));
      if (names.size > 0) return;
      this.#folders.delete(parentOf(path));
    }
  }

  list(folder: string): Entry[] {
    const names = [...(this.#folders.get(folder) ?? [])];
    return names.map((name) => ({ name, isFolder: this.#folders.has(joinPath(folder, name)) }));
  }
}
