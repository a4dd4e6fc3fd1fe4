import { useState } from 'react';
import { PLOT_KEYS } from '../plots/plot-keys';
import { Dialog, Section } from '../ui';
import { activeShortcuts, type Shortcut } from '../workspace/shortcuts';
import styles from './App.module.css';

const KEY_NAMES: Record<string, string> = {
  Mod: navigator.userAgent.includes('Mac') ? '⌘' : 'Ctrl',
  ' ': 'Space',
  Escape: 'Esc',
  ArrowLeft: '←',
  ArrowRight: '→',
  ArrowUp: '↑',
  ArrowDown: '↓',
};

function keyLabel(key: string): string {
  const parts = key.split(/\+(?=.)/);
  return parts.map((part) => KEY_NAMES[part] ?? (part.length === 1 ? part.toUpperCase() : part)).join(' ');
}

function listedShortcuts(): [string, readonly Omit<Shortcut, 'run'>[]][] {
  const groups = new Map<string, Shortcut[]>();
  for (const { title, shortcuts } of activeShortcuts().sort(
    (a, b) => b.shortcuts.length - a.shortcuts.length,
  )) {
    groups.set(title, [...(groups.get(title) ?? []), ...shortcuts]);
  }
  return [...groups, ['In a plot', PLOT_KEYS]];
}

export function ShortcutsDialog({ onClose }: { readonly onClose: () => void }) {
  const [groups] = useState(listedShortcuts);
  return (
    <Dialog title="Keyboard shortcuts" width={680} onClose={onClose}>
      <div className={styles.shortcuts}>
        {groups.map(([title, shortcuts]) => (
          <Section key={title} title={title}>
            {shortcuts.map(({ keys, does }, at) => (
              <p key={at} className={styles.shortcut}>
                <span>{does}</span>
                {keys.map((key) => (
                  <kbd key={key}>{keyLabel(key)}</kbd>
                ))}
              </p>
            ))}
          </Section>
        ))}
      </div>
    </Dialog>
  );
}
