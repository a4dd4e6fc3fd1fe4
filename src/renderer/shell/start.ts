import { call } from '../client';
import { connected } from '../client/call';
import { desktop, useConnection } from '../client/transport';
import { useRunningJobs } from '../client/useJob';
import { openPaths, reportProblem } from '../workspace';
import { runShortcut } from '../workspace/shortcuts';
import { refreshChangedDatasets } from '../workspace/tabs';
import { actions } from './actions';

async function openServed(): Promise<void> {
  await connected;
  const asked = new URLSearchParams(location.search).getAll('open');
  if (asked.length > 0) return openPaths(asked);
  const { served } = useConnection.getState();
  const kinds = await Promise.all(
    served.map((path) => call('datasets.recognise', { path }).catch(reportProblem)),
  );
  const datasets = served.filter((_, at) => kinds[at]);
  if (datasets.length > 0) return openPaths(datasets);
  // Folders alone are places to choose from; with files, they are something to import.
  const entries = await call('files.listBeside', { paths: [...served] });
  if (entries.some(({ path, isFolder }) => !isFolder && served.includes(path))) await openPaths(served);
}

/** Wires the window to the outside, and opens what it was started with. */
export async function openFirstPaths(): Promise<void> {
  addEventListener('keydown', runShortcut);
  addEventListener('focus', () => void refreshChangedDatasets());
  addEventListener('beforeunload', (event) => {
    if (useRunningJobs.getState().jobs.length > 0) event.preventDefault();
  });
  useRunningJobs.subscribe(({ jobs }, before) => {
    if (jobs.length < before.jobs.length) void refreshChangedDatasets();
  });
  if (!desktop) return openServed().catch(reportProblem);
  desktop.onCommand((command) => {
    if (command.type === 'open') void openPaths(command.paths);
    else actions[command.action]();
  });
}
