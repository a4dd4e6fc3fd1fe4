// Every fault of the machine, met by a scan and by verdicts in one window that stays open. An earlier result is there each time.
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { contentsOf, QUICK, smallRun } from '../scan/support';
import { scratchFolder } from '../support/files';
import { steeredMachine } from '../support/machine';
import { describeNeeding } from '../support/needs';
import { boresight, boresightJson, CLI, runProgram, UNPRIVILEGED } from '../support/run';
import { openScreen, settled } from '../support/screen';
import { startServer } from '../support/server';

const SCAN_BATCH = 'pointing.results';

describeNeeding(['linux', 'chromium'], 'the window', () => {
  const folder = scratchFolder();
  const [data, drive, home] = ['data', 'drive', 'home'].map((name) => join(folder, name));
  const [run, verdicts, out] = [
    join(data, 'run.zarr'),
    join(data, 'run.verdicts.csv'),
    join(drive, 'out.zarr'),
  ];
  const machine = steeredMachine();
  const scanArgs = ['scan', run, '--events', '1:2', ...QUICK, '--out', out, '--overwrite'];
  let screen, page, before;

  const button = (name, within = page) => within.getByRole('button', { name, exact: true });
  const dialog = () => page.getByRole('dialog');
  const shown = (label) => page.locator('main:visible').getByLabel(label, { exact: true });
  const alertOf = (text) => page.getByRole('alert').filter({ hasText: text });

  async function startScan(to = out, events?) {
    await page.keyboard.press('s');
    await dialog().getByRole('textbox', { name: 'Results' }).fill(to);
    if (events) {
      await dialog().getByText('Channels and events').press('Enter');
      await dialog().getByRole('textbox', { name: 'Events', exact: true }).fill(events);
    }
    await page.keyboard.press('Tab');
    if (existsSync(to))
      await dialog()
        .getByRole('checkbox', { name: /^Replace/ })
        .check();
    await dialog()
      .getByRole('button', { name: /^(Scan|Resume)$/ })
      .click();
  }

  async function expectRefusal(message) {
    await dialog().getByRole('alert').waitFor();
    expect(await dialog().getByRole('alert').textContent()).toMatch(message);
    await button('Cancel', dialog()).click();
    await dialog().waitFor({ state: 'detached' });
  }

  /** Nothing is lost, and the next event is still pointed. */
  async function expectSurvival() {
    expect([contentsOf(run), contentsOf(out)]).toEqual(before);
    const next = String(Number(await shown('Event').textContent()) + 1);
    await page.keyboard.press('k');
    await expect.poll(() => shown('Event').textContent()).toBe(next);
    await settled(page);
    expect(await shown('Azimuth').textContent()).toMatch(/^\d+\.\d/);
  }

  function mend() {
    machine.set();
    for (const path of [data, drive]) chmodSync(path, 0o755);
  }

  beforeAll(async () => {
    mkdirSync(home);
    await smallRun(run, '--events', 24, '--pol', 'V', '--snr', 20);
    await boresightJson(...scanArgs);
    before = [contentsOf(run), contentsOf(out)];
    const command = [...UNPRIVILEGED, process.execPath, ...machine.options.nodeArgs, CLI];
    screen = await openScreen([folder], { ...machine.options, command, home, open: [run] });
    ({ page } = screen);
    await shown('Azimuth').waitFor();
  });
  afterEach(mend);
  afterAll(() => screen.close());

  const FAULTS = {
    'a full disk': { bring: (path) => machine.set({ full: path }), cause: 'the disk is full' },
    'a read-only folder': { bring: (path) => chmodSync(path, 0o555), cause: 'permission was denied' },
  };

  describe.each(Object.entries(FAULTS))('survives %s', (name, { bring, cause }) => {
    it('under a scan', async () => {
      bring(drive);
      await startScan();
      await expectRefusal(`${out}: ${cause}.`);
      expect(readdirSync(drive)).toEqual(['out.zarr']);
      await expectSurvival();
    });

    it('under a verdict and a note, which can be saved afterwards', async () => {
      const verdict = (word) => button(word, page.getByRole('group', { name: 'Verdict' }));
      async function expectNotSaved() {
        const alert = alertOf(`was not saved. ${verdicts}: ${cause}.`);
        await button('Dismiss', alert).click();
        expect([readFileSync(verdicts, 'utf8'), readdirSync(data)]).toEqual([
          earlier,
          ['run.verdicts.csv', 'run.zarr'],
        ]);
      }
      await page.keyboard.press('1');
      await verdict('good').and(page.locator('[aria-pressed=true]')).waitFor();
      const earlier = readFileSync(verdicts, 'utf8');
      bring(data);
      await page.keyboard.press('2');
      await expectNotSaved();
      expect(await verdict('bad').getAttribute('aria-pressed')).toBe('false');
      await page.keyboard.type(`n${name}\n`);
      await expectNotSaved();
      mend();
      await page.keyboard.type('n\n');
      await expect.poll(() => readFileSync(verdicts, 'utf8')).toMatch(new RegExp(`good,"?${name}`));
      await expectSurvival();
    });
  });

  it('needs no room in its own folder', async () => {
    machine.set({ full: home });
    await button('Dark theme').click();
    await button('Light theme').click();
    await expectSurvival();
    expect(await page.getByRole('alert').count()).toBe(0);
  });

  it.each([
    ['is', run],
    ['is inside', join(run, 'inner.zarr')],
    ['holds', data],
  ])('refuses an output that %s its input', async (_, to) => {
    await startScan(to);
    await expectRefusal(`The output ${to} overlaps the input ${run}`);
    await expectSurvival();
  });

  it('keeps the earlier result when a scan is cancelled in its only batch', async () => {
    await machine.hold(SCAN_BATCH, () => startScan(out, '5:5'));
    await button('Cancel', dialog()).click();
    await dialog().getByText('Cancelling').waitFor();
    // Calls are read in order, so the cancel has arrived once a later one has been served.
    await page.keyboard.press('Escape');
    await button('Dark theme').click();
    const theme = join(home, 'state/theme.cbor');
    await expect.poll(() => existsSync(theme) && readFileSync(theme, 'latin1')).toContain('dark');
    machine.set();
    await dialog().getByText('An unfinished scan').waitFor();
    await button('Cancel', dialog()).click();
    await dialog().waitFor({ state: 'detached' });
    rmSync(`${out}.partial`, { recursive: true });
    await expectSurvival();
  });

  it('refuses an output that another process is writing, which finishes', async () => {
    const other = steeredMachine();
    let ended;
    await other.hold(SCAN_BATCH, () => {
      ended = runProgram(process.execPath, [...other.options.nodeArgs, CLI, ...scanArgs], other.options);
    });
    try {
      await startScan();
      await expectRefusal(`${out} is being written by another job.`);
    } finally {
      other.set();
    }
    expect(await ended).toMatchObject({ status: 0 });
    await expectSurvival();
  });

  it('keeps its output from another process, and survives a disk that fills meanwhile', async () => {
    await machine.hold(SCAN_BATCH, startScan);
    expect(await boresight(...scanArgs)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('is being written by another job'),
    });
    machine.set({ full: drive });
    await expectRefusal(/out\.zarr.*the disk is full/);
    await expectSurvival();
  });

  it('survives a worker that dies under a scan', async () => {
    await machine.hold(SCAN_BATCH, startScan);
    machine.set({ workersDie: true });
    await expectRefusal(/A worker stopped unexpectedly/);
    mend();
    await expectSurvival();
  });

  it('survives the loss of the drive that it writes to, and writes nothing where that was', async () => {
    await machine.hold(SCAN_BATCH, startScan);
    renameSync(drive, `${drive}-unplugged`);
    machine.set();
    await expectRefusal(/out\.zarr.*drive is connected/);
    expect(existsSync(drive)).toBe(false);
    renameSync(`${drive}-unplugged`, drive);
    await expectSurvival();
  });

  it('takes up that scan at once, says when its service is killed, and finishes under a new one', async () => {
    await machine.hold(SCAN_BATCH, startScan);
    process.kill(screen.server.pid, 'SIGKILL');
    await expectRefusal(/connection to "boresight serve" was lost/);
    expect([contentsOf(run), contentsOf(out)]).toEqual(before);

    const next = await startServer([folder], { home });
    try {
      await page.goto(`${next.url}&open=${encodeURIComponent(run)}`);
      await shown('Azimuth').waitFor();
      await startScan();
      await expect.poll(() => shown('Selected').textContent()).toBe('24 of 24');
      expect(readdirSync(drive)).toEqual(['out.zarr']);
    } finally {
      await next.stop();
    }
  });
});
