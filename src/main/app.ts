import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { app, Menu } from 'electron';
import { z } from 'zod';
import { VERSION } from '@/api/version';
import { homeFolder } from '@/service/files/home';
import { Service } from '@/service/service';
import { Gate } from './gate';
import { log, logError } from './log';
import { installMenu } from './menu';
import { lockDown } from './security';
import { createWindow } from './window';

/** How long cancelled jobs get to put their outputs in order, since a lost drive may never answer. */
const LONGEST_QUIT_MS = 5000;

const handover = z.object({ paths: z.array(z.string()) });

/** Opens the window on the paths, or hands them to the instance that is already running. */
export async function runApp(paths: readonly string[]): Promise<void> {
  app.setPath('userData', join(homeFolder(), 'electron'));
  if (!app.requestSingleInstanceLock({ paths })) {
    app.quit();
    return;
  }
  log(`Boresight ${VERSION} started, with Electron ${process.versions.electron} on ${process.platform}.`);
  process.on('uncaughtException', logError).on('unhandledRejection', logError);
  lockDown();
  Menu.setApplicationMenu(null);
  app.setAboutPanelOptions({
    applicationName: 'Boresight',
    applicationVersion: VERSION,
    copyright: 'MIT licence',
  });

  const started = app.whenReady().then(async () => {
    const [service, { window, closed }] = [new Service(), await createWindow()];
    return { service, window, closed, gate: new Gate(window, service) };
  });
  async function open(wanted: readonly string[]): Promise<void> {
    const { window, gate } = await started;
    gate.command({ type: 'open', paths: wanted });
    if (window.isMinimized()) window.restore();
    window.focus();
  }
  app.on(
    'second-instance',
    (_event, _argv, _folder, data) => void open(handover.safeParse(data).data?.paths ?? []),
  );
  app.on('open-file', (event, path) => {
    event.preventDefault();
    void open([path]);
  });
  // Quitting waits for the jobs, below.
  app.on('will-quit', (event) => event.preventDefault());
  await open(paths);

  const { service, closed, gate } = await started;
  installMenu((command) => gate.command(command));

  if (process.argv.includes('--example')) gate.command({ type: 'menu', action: 'open-example' });
  await closed;
  await Promise.race([gate.endSession().then(() => service.close()), sleep(LONGEST_QUIT_MS)]);
  app.exit();
}
