import { File, FolderOpen, FolderTree, Keyboard, Link, Moon, Plus, Sun, X } from 'lucide-react';
import { useEffect } from 'react';
import { desktop } from '../client/transport';
import { baseName } from '../files';
import iconUrl from '../icon.svg';
import { focusNextPlot } from '../plots/plot-keys';
import { IconButton, Menu, Spacer } from '../ui';
import { releaseFocus } from '../ui/Button';
import { VIEWS } from '../views';
import { openDataset, useShortcuts } from '../workspace';
import { HOME, showTab, type Tab, useTabs } from '../workspace/tabs';
import { toggleTheme, useTheme } from '../workspace/theme';
import { actions, requestCloseTab } from './actions';
import styles from './TitleBar.module.css';

const OPEN_ITEMS = [
  { label: 'Open folder…', icon: FolderOpen, run: actions['open-folder'] },
  { label: 'Open files…', icon: File, run: actions['open-file'] },
  { label: 'Open URL…', icon: Link, run: actions['open-url'] },
];

const JOB_NAMES = { import: 'Import', 'delay-table': 'Calibrate from delays' };
const nameOf = (tab: Tab) => ('path' in tab ? baseName(tab.path) : JOB_NAMES[tab.kind]);

function stepTab(step: number): void {
  const { tabs, activeId } = useTabs.getState();
  const ids = [HOME, ...tabs.map(({ id }) => id)];
  showTab(ids.at((ids.indexOf(activeId) + step) % ids.length)!);
}

function TabButton({ tab, active }: { readonly tab: Tab; readonly active: boolean }) {
  return (
    <div
      className={styles.tab}
      data-active={active || undefined}
      onAuxClick={({ button }) => button === 1 && requestCloseTab(tab.id)}
    >
      <button
        type="button"
        aria-current={active && 'page'}
        title={'path' in tab ? tab.path : undefined}
        onClickCapture={releaseFocus}
        onClick={() => showTab(tab.id)}
      >
        <span>{nameOf(tab)}</span> {'path' in tab && <small>{VIEWS[tab.kind].title}</small>}
      </button>
      <IconButton icon={X} label={`Close ${nameOf(tab)}`} onClick={() => requestCloseTab(tab.id)} />
    </div>
  );
}

export function TitleBar() {
  const { tabs, activeId } = useTabs();
  const dark = useTheme((theme) => theme.dark);
  const active = tabs.find(({ id }) => id === activeId);
  const explorable =
    active && 'path' in active && !['zarr', 'table'].includes(active.kind) ? active.path : undefined;
  useEffect(() => {
    document.title = active ? `${nameOf(active)} – Boresight` : 'Boresight';
  }, [active]);
  useShortcuts('Window', [
    { keys: ['Mod+o'], does: desktop ? 'Open a folder' : 'Open', run: actions['open-folder'] },
    ...(desktop
      ? [
          { keys: ['Mod+Shift+o'], does: 'Open files', run: actions['open-file'] },
          { keys: ['Mod+w'], does: 'Close the tab', run: actions['close-tab'] },
        ]
      : []),
    { keys: ['}'], does: 'Next tab', run: () => stepTab(1) },
    { keys: ['{'], does: 'Previous tab', run: () => stepTab(-1) },
    { keys: ['f'], does: 'Go into the next plot', run: () => focusNextPlot(1) },
    { keys: ['Shift+f'], does: 'Go into the previous plot', run: () => focusNextPlot(-1) },
    { keys: ['Mod+Shift+l'], does: 'Light or dark', run: toggleTheme },
    { keys: ['?'], does: 'This list', run: actions.shortcuts },
  ]);
  return (
    <header className={styles.bar}>
      <button
        type="button"
        className={styles.home}
        aria-current={activeId === HOME && 'page'}
        title="Start page"
        onClickCapture={releaseFocus}
        onClick={() => showTab(HOME)}
      >
        <img src={iconUrl} alt="" width={20} height={20} />
        Boresight
      </button>
      <nav className={styles.tabs} aria-label="Open datasets">
        {tabs.map((tab) => (
          <TabButton key={tab.id} tab={tab} active={tab === active} />
        ))}
      </nav>
      {desktop ? (
        <Menu trigger={<IconButton icon={Plus} label="Open a dataset" />} items={OPEN_ITEMS} />
      ) : (
        <IconButton icon={Plus} label="Open a dataset" onClick={actions['open-folder']} />
      )}
      <Spacer />
      {explorable && (
        <IconButton
          icon={FolderTree}
          label="Explore the arrays"
          onClick={() => void openDataset(explorable, { as: 'zarr' })}
        />
      )}
      <IconButton
        icon={dark ? Sun : Moon}
        label={dark ? 'Light theme' : 'Dark theme'}
        onClick={toggleTheme}
      />
      <IconButton icon={Keyboard} label="Keyboard shortcuts" onClick={actions.shortcuts} />
    </header>
  );
}
