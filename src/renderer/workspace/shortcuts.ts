import { createContext, use, useEffect, useRef } from 'react';

export interface Shortcut {
  /** Values of `KeyboardEvent.key`, letters in lower case, after any `Mod+` (Ctrl or ⌘), `Alt+` and `Shift+`. */
  readonly keys: readonly string[];
  /** For the list under `?`: "Next event". */
  readonly does: string;
  readonly run: (key: string) => void;
}

export interface ShortcutGroup {
  readonly title: string;
  readonly shortcuts: readonly Shortcut[];
}

/** False inside a tab that is mounted but hidden. */
export const VisibleContext = createContext(true);

const registered = new Set<{ current: ShortcutGroup }>();

export function activeShortcuts(): ShortcutGroup[] {
  return Array.from(registered, ({ current }) => current);
}

/** Keys that work while the component is on screen, and that `?` lists. */
export function useShortcuts(title: string, shortcuts: readonly Shortcut[]): void {
  const visible = use(VisibleContext);
  const group = useRef({ title, shortcuts });
  useEffect(() => {
    group.current = { title, shortcuts };
  });
  useEffect(() => {
    if (!visible) return;
    registered.add(group);
    return () => void registered.delete(group);
  }, [visible]);
}

function nameOf({ key, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): string {
  // Shift is how a symbol such as "?" is typed, so it does not count there.
  const isSymbol = key.length === 1 && key !== ' ' && key.toLowerCase() === key.toUpperCase();
  const held = [(ctrlKey || metaKey) && 'Mod', altKey && 'Alt', shiftKey && !isSymbol && 'Shift'];
  return [...held.filter(Boolean), key.length === 1 ? key.toLowerCase() : key].join('+');
}

function belongsToFocus(key: string, target: Element): boolean {
  if (target.closest('[role=dialog], [role=menu]')) return true;
  if (key.startsWith('Mod+')) return false;
  if (target.matches('input:not([type=checkbox]), textarea, select')) return true;
  return (key === ' ' || key === 'Enter') && target.matches('button, input, summary, a');
}

export function runShortcut(event: KeyboardEvent): void {
  const key = nameOf(event);
  if (event.defaultPrevented || (event.target instanceof Element && belongsToFocus(key, event.target)))
    return;
  const shortcuts = activeShortcuts().flatMap((group) => group.shortcuts);
  const shortcut = shortcuts.findLast(({ keys }) => keys.includes(key));
  if (!shortcut) return;
  event.preventDefault();
  shortcut.run(key);
}
