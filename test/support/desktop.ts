// Starts the built app in a real Electron. Playwright's own launcher needs a newer Node than Electron 25 has.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { chromium, type Page } from 'playwright-core';
import { WebSocket } from 'ws';
import { electron } from './environment';
import { scratchFolder } from './files';
import { watchErrors } from './screen';

/** Chromium's own sandbox cannot start as root. The page is still sandboxed from Node. */
export const SANDBOX_FLAGS = process.getuid?.() === 0 ? ['--no-sandbox'] : [];

/** The addresses of the main process's inspector and of the browser's, which Electron prints as it starts. */
function debugAddresses(child) {
  const lines = [];
  return new Promise((done, fail) => {
    child.on('error', fail).on('close', () => fail(new Error(`Electron ended:\n${lines.join('\n')}`)));
    createInterface(child.stderr).on('line', (line) => {
      lines.push(line);
      const [main, browser] = ['Debugger', 'DevTools'].map(
        (name) => new RegExp(`${name} listening on (\\S+)`).exec(lines.join('\n'))?.[1],
      );
      if (browser) done({ main, browser });
    });
  });
}

async function evaluateAt(address, expression) {
  const socket = new WebSocket(address);
  await once(socket, 'open');
  socket.send(
    JSON.stringify({
      id: 1,
      method: 'Runtime.evaluate',
      params: { expression, awaitPromise: true, returnByValue: true },
    }),
  );
  const { result } = JSON.parse((await once(socket, 'message'))[0]);
  socket.close();
  if (result.exceptionDetails) throw new Error(result.result.description);
  return result.result.value;
}

/** `inMain((electron, argument) => ..., argument)` runs in the main process. `command` starts the app. */
export async function openDesktop(
  args = [],
  { home = scratchFolder(), command = [electron, resolve('.')] } = {},
) {
  const flags = [...SANDBOX_FLAGS, '--inspect=0', '--remote-debugging-port=0'];
  const child = spawn(command[0], [...command.slice(1), ...flags, ...args], {
    env: { ...process.env, BORESIGHT_HOME: home },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const closed = once(child, 'exit');
  process.once('exit', () => child.kill());
  const addresses = await debugAddresses(child);
  const [context] = (await chromium.connectOverCDP(addresses.browser, { noDefaults: true })).contexts();
  const page = context.pages()[0] ?? (await context.waitForEvent('page'));
  page.setDefaultTimeout(60_000);
  const errors = watchErrors(page);
  await page.getByRole('button', { name: 'Keyboard shortcuts' }).waitFor();
  const inMain = (work, argument?) =>
    evaluateAt(
      addresses.main,
      `(${work})(process.mainModule.require('electron'), ${JSON.stringify(argument)})`,
    );
  return {
    page,
    errors,
    inMain,
    isInspectable: addresses.main !== undefined,
    close: () => (child.kill(), closed),
  };
}

/** Drops files and folders on the window, as the system's file manager would. */
export async function drop(page: Page, ...files) {
  const devTools = await page.context().newCDPSession(page);
  const data = { items: [], files, dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
    await devTools.send('Input.dispatchDragEvent', { type, x: 400, y: 300, data });
  }
}
