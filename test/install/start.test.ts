import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { beforeAll, expect, it } from 'vitest';
import { electron } from '../support/environment';
import { scratchFolder } from '../support/files';
import { describeNeeding } from '../support/needs';

let project;

// A project that is already installed and built, and whose download of Electron fails.
beforeAll(() => {
  project = scratchFolder();
  for (const name of ['package.json', 'scripts', 'out'])
    cpSync(name, join(project, name), { recursive: true });
  mkdirSync(join(project, 'node_modules/electron'), { recursive: true });
  symlinkSync(resolve('node_modules/piscina'), join(project, 'node_modules/piscina'), 'junction');
  writeFileSync(join(project, 'scripts/build.mjs'), '');
  writeFileSync(join(project, 'node_modules/electron/install.js'), 'process.exit(1)');
});

function start(variables, ...paths) {
  const home = scratchFolder();
  const env = {
    ...process.env,
    BORESIGHT_HOME: home,
    BORESIGHT_ELECTRON: '',
    WAYLAND_DISPLAY: '',
    ...variables,
  };
  const child = spawn(process.execPath, [join(project, 'scripts/start.mjs'), ...paths], { env });
  const firstLine = async (stream) => (await once(createInterface(stream), 'line'))[0];
  return {
    home,
    url: firstLine(child.stdout),
    reason: firstLine(child.stderr),
    stop: () => (child.kill(), once(child, 'exit')),
  };
}

describeNeeding(['linux'], 'npm start without a window', () => {
  it.each([
    ['There is no display', { DISPLAY: '' }],
    ['Electron could not be downloaded', { DISPLAY: ':0' }],
    ['Electron could not open a window', { DISPLAY: ':0', BORESIGHT_ELECTRON: 'false' }],
  ])('says "%s", and serves', async (cause, variables) => {
    const { url, reason, stop } = start(variables, scratchFolder());
    expect(await reason).toBe(`${cause}, so Boresight is served to a browser instead.`);
    expect((await fetch(await url)).status).toBe(200);
    expect(await stop()).toEqual([0, null]);
  });
});

describeNeeding(['electron', 'display'], 'npm start', () => {
  it('opens the window on the example run', async () => {
    const { home, stop } = start({ BORESIGHT_ELECTRON: electron });
    // The window adds a dataset to the recent list once it has opened it.
    await expect.poll(() => existsSync(join(home, 'state/recent.cbor')), { timeout: 120_000 }).toBe(true);
    expect(await stop()).toEqual([0, null]);
  });
});
