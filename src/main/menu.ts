import { join } from 'node:path';
import { Menu, type MenuItemConstructorOptions as Item, shell } from 'electron';
import type { DesktopCommand, MenuAction } from '@/api/bridge';
import { clearRecent, recentChanges, recentDatasets } from '@/service/files/recent';
import { LOG_FILE, logError } from './log';

type Send = (command: DesktopCommand) => void;

const SEPARATOR: Item = { type: 'separator' };
const isMac = process.platform === 'darwin';
/** Node reads inside the package's archive, but another program needs the unpacked copy. */
const NOTICES_FILE = join(__dirname, '../THIRD-PARTY-NOTICES.txt').replace('app.asar', 'app.asar.unpacked');

async function recentItems(send: Send): Promise<Item[]> {
  const items = (await recentDatasets()).map(({ path }) => ({
    // A single ampersand would mark a mnemonic.
    label: path.replaceAll('&', '&&'),
    click: () => send({ type: 'open', paths: [path] }),
  }));
  return [
    ...items,
    SEPARATOR,
    { label: 'Clear the List', enabled: items.length > 0, click: () => void clearRecent().catch(logError) },
  ];
}

async function template(send: Send): Promise<Item[]> {
  const item = (label: string, action: MenuAction, accelerator?: string): Item => ({
    label,
    accelerator,
    click: () => send({ type: 'menu', action }),
  });
  const file: Item[] = [
    item('Open Folder…', 'open-folder', 'CmdOrCtrl+O'),
    item('Open Files…', 'open-file', 'CmdOrCtrl+Shift+O'),
    item('Open URL…', 'open-url'),
    { label: 'Open Recent', submenu: await recentItems(send) },
    item('Open the Example Run', 'open-example'),
    item('Calibrate from a Table of Delays', 'delay-table'),
    SEPARATOR,
    item('Close Tab', 'close-tab', 'CmdOrCtrl+W'),
    ...(isMac ? [] : [{ role: 'quit' } as const]),
  ];
  const view: Item[] = [
    { role: 'zoomIn' },
    { role: 'zoomOut' },
    { role: 'resetZoom' },
    SEPARATOR,
    { role: 'togglefullscreen' },
  ];
  const help: Item[] = [
    item('Keyboard Shortcuts', 'shortcuts', 'F1'),
    { label: 'Show the Log File', click: () => shell.showItemInFolder(LOG_FILE) },
    { label: 'Third-Party Licences', click: () => void shell.openPath(NOTICES_FILE) },
    ...(isMac ? [] : [SEPARATOR, { role: 'about' } as const]),
  ];
  return [
    ...(isMac ? [{ role: 'appMenu' } as const] : []),
    { label: '&File', submenu: file },
    { role: 'editMenu' },
    { label: '&View', submenu: view },
    ...(isMac ? [{ role: 'windowMenu' } as const] : []),
    { label: '&Help', role: 'help', submenu: help },
  ];
}

/** Sets the native menus, and keeps their list of recent datasets current. */
export function installMenu(send: Send): void {
  const rebuild = () => {
    template(send)
      .then((items) => Menu.setApplicationMenu(Menu.buildFromTemplate(items)))
      .catch(logError);
  };
  recentChanges.on('change', rebuild);
  rebuild();
}
