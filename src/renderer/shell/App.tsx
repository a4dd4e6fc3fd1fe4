import { QueryClientProvider } from '@tanstack/react-query';
import { memo } from 'react';
import { queryClient } from '../client/cache';
import { JobTabContext } from '../client/useJob';
import { PathPicker } from '../files/PathPicker';
import { Boundary } from '../ui';
import { CalibrateView, ImportView, VIEWS } from '../views';
import { VisibleContext } from '../workspace/shortcuts';
import { closeTab, HOME, setImportPaths, type Tab, useTabs } from '../workspace/tabs';
import { ViewStoreContext } from '../workspace/view-state';
import { useShell } from './actions';
import styles from './App.module.css';
import { CloseTabDialog } from './CloseTabDialog';
import { DropTarget } from './DropTarget';
import { ShortcutsDialog } from './ShortcutsDialog';
import { TitleBar } from './TitleBar';
import { Toasts } from './Toasts';
import { UrlDialog } from './UrlDialog';
import { Welcome } from './Welcome';

const NO_INPUTS = [] as const;

function TabView({ tab }: { readonly tab: Tab }) {
  if (tab.kind === 'import') {
    return <ImportView paths={tab.paths} onPathsChange={setImportPaths} onClose={() => closeTab(tab.id)} />;
  }
  if (tab.kind === 'delay-table') return <CalibrateView inputs={NO_INPUTS} />;
  const { View } = VIEWS[tab.kind];
  return <View key={tab.revision} path={tab.path} kind={tab.kind} />;
}

/** A hidden tab stays mounted, so that its jobs go on. */
const TabPage = memo(function TabPage({ tab, visible }: { readonly tab: Tab; readonly visible: boolean }) {
  return (
    <main className={styles.page} hidden={!visible}>
      <VisibleContext value={visible}>
        <ViewStoreContext value={tab.store}>
          <Boundary onReset={() => tab.store.setState({}, true)}>
            <JobTabContext value={tab.id}>
              <TabView tab={tab} />
            </JobTabContext>
          </Boundary>
        </ViewStoreContext>
      </VisibleContext>
    </main>
  );
});

export function App() {
  const { tabs, activeId } = useTabs();
  const { dialog, closingId } = useShell();
  const closeDialog = () => useShell.setState({ dialog: undefined, closingId: undefined });
  return (
    <QueryClientProvider client={queryClient}>
      <div className={styles.app}>
        <TitleBar />
        {activeId === HOME && <Welcome />}
        {tabs.map((tab) => (
          <TabPage key={tab.id} tab={tab} visible={tab.id === activeId} />
        ))}
      </div>
      {dialog === 'shortcuts' && <ShortcutsDialog onClose={closeDialog} />}
      {dialog === 'url' && <UrlDialog onClose={closeDialog} />}
      {closingId !== undefined && <CloseTabDialog id={closingId} onClose={closeDialog} />}
      <PathPicker />
      <DropTarget />
      <Toasts />
    </QueryClientProvider>
  );
}
