import type { LRUCache } from 'lru-cache';

/** Shares one piece of work among those who ask for it at once or later. A failure is forgotten. */
export function remembered<T>(cache: LRUCache<string, Promise<T>>, key: string, work: () => Promise<T>) {
  const known = cache.get(key);
  if (known) return known;
  const begun = work();
  cache.set(key, begun);
  begun.catch(() => cache.delete(key));
  return begun;
}
