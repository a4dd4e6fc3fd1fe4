import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join, resolve } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { drop, openDesktop, SANDBOX_FLAGS } from '../support/desktop';
import { electron } from '../support/environment';
import { scratchFolder } from '../support/files';
import { describeNeeding } from '../support/needs';
import { boresightJson, runProgram } from '../support/run';

describeNeeding(['electron', 'display'], 'the Electron window', () => {
  let folder, home, netLog, app, page, errors;
  const store = (name) => join(folder, `${name}.zarr`);
  const tab = (name) => page.getByRole('navigation').getByRole('button', { name: `${name}.zarr Events` });
  const shown = async (label) =>
    parseFloat(await page.locator('main:visible').getByLabel(label, { exact: true }).textContent());
  const tryMenu = (labels) =>
    app.inMain(({ Menu }, path) => {
      const find = (menu, label) => menu?.items.find((item) => item.label.replace('&', '') === label);
      const item = path.reduce((above, label) => find(above?.submenu, label), {
        submenu: Menu.getApplicationMenu(),
      });
      item?.click();
      return item !== undefined;
    }, labels);
  /** The menus are built anew some time after each dataset is opened. */
  const clickMenu = (...labels) => expect.poll(() => tryMenu(labels)).toBe(true);

  beforeAll(async () => {
    [folder, home] = [scratchFolder(), scratchFolder()];
    netLog = join(folder, 'net.json');
    const source = ['--phi-range', '123:123', '--theta-range', '101:101'];
    for (const name of ['dropped', 'second'])
      await boresightJson('simulate', '--out', store(name), '--events', 2, '--pol', 'V', ...source);
    app = await openDesktop([`--log-net-log=${netLog}`], { home });
    ({ page, errors } = app);
  });
  afterAll(() => app.close());

  it('shows where the pulse came from when a store is dropped on it', async () => {
    await drop(page, store('dropped'));
    await expect.poll(() => shown('Azimuth')).toBeCloseTo(123, 0);
    expect(await shown('Zenith')).toBeCloseTo(101, 0);
    expect(errors).toEqual([]);
  });

  it('takes a drop that lands on something that has just appeared', async () => {
    const cover = () => {
      const element = document.body.appendChild(document.createElement('div'));
      Object.assign(element.style, { position: 'fixed', inset: 0, zIndex: 99 });
      addEventListener('drop', () => element.remove(), { once: true });
    };
    await page.evaluate(`addEventListener('dragover', ${cover}, { once: true })`);
    await drop(page, store('late'));
    await page
      .getByRole('alert')
      .filter({ hasText: 'late.zarr' })
      .getByRole('button', { name: 'Dismiss' })
      .click();
  });

  it('takes the paths of a second instance, which then ends', async () => {
    const env = { ...process.env, BORESIGHT_HOME: home };
    const second = await runProgram(electron, [...SANDBOX_FLAGS, resolve('.'), 'second.zarr'], {
      env,
      cwd: folder,
    });
    expect(second.status).toBe(0);
    await tab('second').waitFor();
    expect(page.context().pages()).toHaveLength(1);
  });

  it('closes a tab and opens a recent dataset from its menus', async () => {
    await clickMenu('File', 'Close Tab');
    await tab('second').waitFor({ state: 'detached' });
    await clickMenu('File', 'Open Recent', store('second'));
    await tab('second').waitFor();
  });

  it('saves through the native dialog, and names the file when it cannot', async () => {
    const saveAs = async (filePath) => {
      await app.inMain(({ dialog }, answer) => (dialog.showSaveDialog = async () => answer), {
        canceled: false,
        filePath,
      });
      return page.evaluate(() =>
        window.boresight.saveFile({ name: 'a.csv', bytes: Uint8Array.of(104, 105) }),
      );
    };
    await saveAs(join(folder, 'a.csv'));
    expect(readFileSync(join(folder, 'a.csv'), 'utf8')).toBe('hi');
    expect((await saveAs(join(folder, 'gone/a.csv'))).problem.message).toMatch(
      /gone.a\.csv: there is no such/,
    );
  });

  it('logs a failure in the file that Help reveals', async () => {
    await drop(page, store('absent'));
    await page.getByRole('alert').getByText('absent.zarr: there is no such file').waitFor();
    await app.inMain(({ shell }) => void (shell.showItemInFolder = (path) => (globalThis.revealed = path)));
    await clickMenu('Help', 'Show the Log File');
    expect(readFileSync(await app.inMain(() => globalThis.revealed), 'utf8')).toContain('absent.zarr');
  });

  it('has made no network request, and opens as it was left', async () => {
    const bounds = { x: 10, y: 10, width: 1000, height: 640 };
    await app.inMain(
      ({ BrowserWindow }, wanted) => BrowserWindow.getAllWindows()[0].setBounds(wanted),
      bounds,
    );
    const left = await app.inMain(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getBounds());
    expect(await app.close()).toEqual([0, null]);
    const [, events] = readFileSync(netLog, 'utf8').split('"events":');
    expect(events).not.toMatch(/"(url|host|address)":/);

    app = await openDesktop([store('dropped')], { home });
    ({ page } = app);
    await tab('dropped').waitFor();
    const size = await app.inMain(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getSize());
    expect(size).toEqual([left.width, left.height]);
  });

  it('keeps the page from Node, the network, other windows and permissions', async () => {
    const requests = [];
    const server = createServer((request, response) => (requests.push(request.url), response.end())).listen(
      0,
      '127.0.0.1',
    );
    await once(server, 'listening');
    const url = `http://127.0.0.1:${server.address().port}/`;
    const found = await page.evaluate(
      async (target) => ({
        node: [typeof require, typeof process],
        fetched: await fetch(target, { mode: 'no-cors' }).then(
          () => true,
          () => false,
        ),
        opened: window.open(target),
        notifications: await Notification.requestPermission(),
        badDialog: (await window.boresight.choosePaths({ kind: 'anything' })).problem.kind,
      }),
      url,
    );
    expect(found).toEqual({
      node: ['undefined', 'undefined'],
      fetched: false,
      opened: null,
      notifications: 'denied',
      badDialog: 'forbidden',
    });
    const prevented = await app.inMain(({ BrowserWindow }, target) => {
      const { webContents } = BrowserWindow.getAllWindows()[0];
      void webContents.executeJavaScript(`location.href = ${JSON.stringify(target)}`);
      return new Promise((done) =>
        webContents.once('will-navigate', (event) => done(event.defaultPrevented)),
      );
    }, url);
    server.close();
    expect(prevented).toBe(true);
    expect(requests).toEqual([]);
  });

  it('answers no other window, even one with its page and preload', async () => {
    const reply = await app.inMain(async ({ BrowserWindow }, preload) => {
      const other = new BrowserWindow({ show: false, webPreferences: { preload } });
      await other.loadURL('boresight://app/');
      const answer = await other.webContents.executeJavaScript(
        `boresight.choosePaths({ title: '', kind: 'file' })`,
      );
      other.destroy();
      return answer;
    }, resolve('out/preload/index.cjs'));
    expect(reply.problem.kind).toBe('forbidden');
  });
});
