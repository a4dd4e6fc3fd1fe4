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

type KeyPress = Pick<KeyboardEvent, 'key' | 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey'>;

/** As `Shortcut.keys` has it. */
export function keyName({ key, ctrlKey, metaKey, altKey, shiftKey }: KeyPress): string {
  // A symbol such as "?" or "{" is typed with Shift, AltGr (Ctrl and Alt on Windows) or Option: they do not count.
  const isSymbol = key.length === 1 && key !== ' ' && key.toLowerCase() === key.toUpperCase();
  if (isSymbol && altKey && !/\d/.test(key)) return key;
  const held = [(ctrlKey || metaKey) && 'Mod', altKey && 'Alt', shiftKey && !isSymbol && 'Shift'];
  return [...held.filter(Boolean), key.length === 1 ? key.toLowerCase() : key].join('+');
}

function belongsToFocus(key: string, target: Element): boolean {
  if (target.closest('[role=dialog], [role=menu]')) return true;
  if (key.startsWith('Mod+')) return false;
  if (target.matches('input:not([type=checkbox]), textarea, select')) return true;
  // A table that selects nothing scrolls by itself.
  if (/^Arrow(Up|Down)$/.test(key) && target.matches('[role=grid]')) return true;
  return (key === ' ' || key === 'Enter') && target.matches('button, input, summary, a');
}

export function runShortcut(event: KeyboardEvent): void {
  const key = keyName(event);
  if (event.defaultPrevented || (event.target instanceof Element && belongsToFocus(key, event.target)))
    return;
  const shortcuts = activeShortcuts().flatMap((group) => group.shortcuts);
  const shortcut = shortcuts.findLast(({ keys }) => keys.includes(key));
  if (!shortcut) return;
  event.preventDefault();
  shortcut.run(key);
}
