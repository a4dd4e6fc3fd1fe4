import { useShortcuts } from './shortcuts';

/** The keys that step through a view's list, which are the same in every view. */
export function useStepKeys(title: string, noun: string, step: (by: 1 | -1) => void): void {
  useShortcuts(title, [
    { keys: ['ArrowRight', 'k'], does: `Next ${noun}`, run: () => step(1) },
    { keys: ['ArrowLeft', 'j'], does: `Previous ${noun}`, run: () => step(-1) },
  ]);
}

/** The next or previous item, going round at the ends. From none, the first or the last. */
export function neighbourOf<Item>(
  items: readonly Item[],
  item: Item | undefined,
  by: 1 | -1,
): Item | undefined {
  const at = items.findIndex((other) => other === item);
  return items.at(at < 0 ? Math.min(by, 0) : (at + by) % items.length);
}
