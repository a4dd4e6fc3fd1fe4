/** Cuts a list into consecutive batches, lazily. */
export function* batchesOf(items: ArrayLike<number>, size: number): Generator<number[]> {
  for (let start = 0; start < items.length; start += size) {
    yield Array.from({ length: Math.min(size, items.length - start) }, (_, at) => items[start + at]!);
  }
}
