import { create } from 'zustand';
import type { MenuAction } from '@/api/bridge';
import { call } from '../client';
import { useRunningJobs } from '../client/useJob';
import { choosePaths } from '../files';
import { openDataset, openPaths, reportProblem } from '../workspace';
import { closeTab, showDelayTable, useTabs } from '../workspace/tabs';

interface Shell {
  readonly dialog?: 'shortcuts' | 'url';
  /** The tab that the user is being asked about closing. */
  readonly closingId?: string;
  readonly makingExample?: boolean;
}

export const useShell = create<Shell>(() => ({}));

/** Asks first if that would cancel a job. */
export function requestCloseTab(id: string): void {
  if (useRunningJobs.getState().jobs.some(({ tabId }) => tabId === id)) useShell.setState({ closingId: id });
  else closeTab(id);
}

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
  'close-tab': () => requestCloseTab(useTabs.getState().activeId),
  shortcuts: () => useShell.setState({ dialog: 'shortcuts' }),
};
