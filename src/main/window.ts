import { join } from 'node:path';
import { BrowserWindow, nativeTheme, type Rectangle, screen } from 'electron';
import { z } from 'zod';
import { recall, remember } from '@/service/files/home';
import iconPath from '../../packaging/icon.png?asset';
import { confirmStoppingJobs } from './dialogs';
import { log, logError } from './log';
import { PAGE_URL } from './security';

const placement = z.object({
  bounds: z.object({ x: z.int(), y: z.int(), width: z.int().positive(), height: z.int().positive() }),
  maximised: z.boolean(),
});

const FIRST_SIZE = { width: 1440, height: 900 };
/** A page that dies sooner than this after a reload would only die again. */
const SHORTEST_LIFE_MS = 10_000;

/** Moved and shrunk onto the nearest display, since its own may have been unplugged. */
function onScreen(bounds: Rectangle): Rectangle {
  const area = screen.getDisplayMatching(bounds).workArea;
  const [width, height] = [Math.min(bounds.width, area.width), Math.min(bounds.height, area.height)];
  const x = Math.max(area.x, Math.min(bounds.x, area.x + area.width - width));
  const y = Math.max(area.y, Math.min(bounds.y, area.y + area.height - height));
  return { x, y, width, height };
}

function firstBounds(): Rectangle {
  const { x, y, width, height } = screen.getPrimaryDisplay().workArea;
  return {
    x: x + ((width - FIRST_SIZE.width) >> 1),
    y: y + ((height - FIRST_SIZE.height) >> 1),
    ...FIRST_SIZE,
  };
}

function watchPage(window: BrowserWindow): void {
  const { webContents } = window;
  let reloadedMs = -Infinity;
  webContents.on('render-process-gone', (_event, { reason }) => {
    log(`The page ended: ${reason}.`);
    if (reason === 'clean-exit' || performance.now() - reloadedMs < SHORTEST_LIFE_MS) return;
    reloadedMs = performance.now();
    webContents.reload();
  });
  webContents.on('console-message', ({ level, message }) => {
    if (level === 'error') log(`In the page: ${message}`);
  });
  webContents.on('will-prevent-unload', (event) => {
    if (confirmStoppingJobs(window)) event.preventDefault();
  });
}

/** The window, where it was last time. `closed` settles once its place has been saved. */
export async function createWindow(): Promise<{ window: BrowserWindow; closed: Promise<void> }> {
  let place = await recall('window', placement);
  const window = new BrowserWindow({
    ...onScreen(place?.bounds ?? firstBounds()),
    minWidth: 960,
    minHeight: 600,
    title: 'Boresight',
    icon: iconPath,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#0d1117' : '#eef1f5',
    webPreferences: {
      preload: join(__dirname, '../preload/index.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  if (place?.maximised) window.maximize();
  window.on('close', () => {
    place = { bounds: window.getNormalBounds(), maximised: window.isMaximized() };
  });
  watchPage(window);
  window.loadURL(PAGE_URL).catch(logError);
  const gone = new Promise<void>((resolve) => window.once('closed', resolve));
  return { window, closed: gone.then(() => remember('window', place)).then(() => undefined, logError) };
}
