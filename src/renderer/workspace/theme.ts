import { create } from 'zustand';
import type { ThemeChoice } from '@/api/files/methods';
import { call } from '../client';

const systemIsDark = matchMedia('(prefers-color-scheme: dark)');

function apply(choice: ThemeChoice): { choice: ThemeChoice; dark: boolean } {
  const dark = choice === 'system' ? systemIsDark.matches : choice === 'dark';
  document.documentElement.dataset.theme = dark ? 'dark' : 'light';
  return { choice, dark };
}

export const useTheme = create(() => apply('system'));

systemIsDark.addEventListener('change', () => useTheme.setState(({ choice }) => apply(choice)));

export async function restoreTheme(): Promise<void> {
  useTheme.setState(apply(await call('files.theme', {})));
}

/** Choosing what the system shows goes back to following the system. */
export function toggleTheme(): void {
  const dark = !useTheme.getState().dark;
  const opposite = dark ? 'dark' : 'light';
  const theme = dark === systemIsDark.matches ? 'system' : opposite;
  useTheme.setState(apply(theme));
  call('files.setTheme', { theme }).catch(() => undefined);
}
