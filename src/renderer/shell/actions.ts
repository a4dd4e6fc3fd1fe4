import { create } from 'zustand';
import type { MenuAction } from '@/api/bridge';
import { call } from '../client';
import { choosePaths } from '../files';
import { openDataset, openPaths, reportProblem } from '../workspace';
import { closeTab, showDelayTable, useTabs } from '../workspace/tabs';

export const useShell = create<{ readonly dialog?: 'shortcuts' | 'url'; readonly makingExample?: boolean }>(
  () => ({}),
);

function open(kind: 'file' | 'folder'): void {
  choosePaths({ title: 'Open', kind, multiple: true }).then(openPaths, reportProblem);
}

function openExample(): void {
  if (useShell.getState().makingExample) return;
  useShell.setState({ makingExample: true });
  void call('files.example', {})
    .then(openDataset, reportProblem)
    .finally(() => useShell.setState({ makingExample: false }));
}

/** What the native menus, the title bar and the welcome screen can all do. */
export const actions: Record<MenuAction, () => void> = {
  'open-folder': () => open('folder'),
  'open-file': () => open('file'),
  'open-url': () => useShell.setState({ dialog: 'url' }),
  'open-example': openExample,
  'delay-table': showDelayTable,
  'close-tab': () => closeTab(useTabs.getState().activeId),
  shortcuts: () => useShell.setState({ dialog: 'shortcuts' }),
};
