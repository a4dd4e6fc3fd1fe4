import { LRUCache } from 'lru-cache';

/** Keeps the last few results of `make`, by the JSON of its input. A failure is not kept. */
export function cached<Input, Output>(
  most: number,
  make: (input: Input) => Promise<Output>,
): (input: Input) => Promise<Output> {
  const cache = new LRUCache<string, Promise<Output>>({ max: most });
  return (input) => {
    const key = JSON.stringify(input);
    let output = cache.get(key);
    if (!output) {
      cache.set(key, (output = make(input)));
      output.catch(() => cache.delete(key));
    }
    return output;
  };
}
