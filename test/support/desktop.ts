// Starts the built app in a real Electron.
import { resolve } from 'node:path';
import { _electron, type Page } from 'playwright-core';
import { electron } from './environment';
import { scratchFolder } from './files';
import { watchErrors } from './screen';

/** Chromium's own sandbox cannot start as root. The page is still sandboxed from Node. */
export const SANDBOX_FLAGS = process.getuid?.() === 0 ? ['--no-sandbox'] : [];

export async function openDesktop(args = [], home = scratchFolder()) {
  const app = await _electron.launch({
    executablePath: electron,
    args: [...SANDBOX_FLAGS, resolve('.'), ...args],
    env: { ...process.env, BORESIGHT_HOME: home },
  });
  const page = await app.firstWindow();
  page.setDefaultTimeout(60_000);
  const errors = watchErrors(page);
  await page.getByRole('button', { name: 'Keyboard shortcuts' }).waitFor();
  return { app, page, errors };
}

/** Drops files and folders on the window, as the system's file manager would. */
export async function drop(page: Page, ...files) {
  const devTools = await page.context().newCDPSession(page);
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
    await devTools.send('Input.dispatchDragEvent', {
      type,
      x: 400,
      y: 300,
      data: { items: [], files, dragOperationsMask: 1 },
    });
  }
}
