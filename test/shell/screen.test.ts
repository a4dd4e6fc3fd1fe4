import { mkdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { scratchFolder } from '../support/files';
import { steeredMachine } from '../support/machine';
import { describeNeeding } from '../support/needs';
import { boresightJson } from '../support/run';
import { downloaded, openScreen, settled } from '../support/screen';
import { startServer } from '../support/server';

const PATIENT = { timeout: 60_000 };
/** A name that would be markup, were it not kept as text. */
const NAME = '<b onclick=x>&run.zarr';

describeNeeding(['chromium'], 'the shell in a browser', () => {
  const machine = steeredMachine();
  let folder, drive, home, screen, page;
  const button = (name, within = page) => within.getByRole('button', { name, exact: true });
  const skymap = () => page.getByRole('region', { name: 'Skymap', exact: true });
  const expectShown = (label, text) =>
    expect.poll(() => page.getByLabel(label, { exact: true }).textContent(), PATIENT).toMatch(text);
  const simulate = (phi) =>
    boresightJson(
      'simulate',
      '--out',
      join(drive, NAME),
      '--overwrite',
      '--events',
      30,
      '--pol',
      'V',
      '--samples',
      256,
      '--phi-range',
      `${phi}:${phi}`,
    );

  async function exportSkymap(format) {
    await button('Export', skymap()).click();
    await page.getByRole('menuitem', { name: /Figure/ }).click();
    await page.getByLabel('Width').fill('1500');
    await page.getByLabel('Height').fill('700');
    await page.getByRole('radio', { name: format }).click();
    return (await downloaded(page, () => button('Save').click())).bytes;
  }

  beforeAll(async () => {
    [folder, home] = [scratchFolder(), scratchFolder()];
    drive = join(folder, 'drive');
    mkdirSync(drive);
    await simulate(200);
    screen = await openScreen([drive], {
      home,
      args: ['--workers', '1'],
      ...machine.options,
    });
    ({ page } = screen);
  });
  afterAll(() => screen.close());

  it('opens a dataset from the picker, by keyboard', async () => {
    await button('Open…').press('Enter');
    await button('Look inside drive').press('Enter');
    await page.getByRole('checkbox', { name: NAME }).press('Space');
    await button('Open').press('Enter');
    await expectShown('Azimuth', /^(199|200)\./);
    expect(await page.title()).toBe(`${NAME} – Boresight`);
  });

  it("lists the view's shortcuts, and leaves them alone while a dialog is open", async () => {
    await page.keyboard.press('?');
    await page.getByRole('dialog').getByText('Next event').waitFor();
    await page.keyboard.press('ArrowRight');
    await page.keyboard.press('Escape');
    await page.keyboard.press('ArrowRight');
    await settled(page);
    await expectShown('Event', /^2$/);
  });

  it('enlarges a panel, and reads out the cell under the pointer', async () => {
    await button('Enlarge', skymap()).click();
    await expect
      .poll(async () => (await skymap().locator('canvas').first().boundingBox()).width)
      .toBeGreaterThan(1300);
    await skymap().getByRole('img').first().hover();
    await expect.poll(() => skymap().getByLabel('Readout').textContent()).toMatch(/φ 183°/);
    await page.keyboard.press('Escape');
    expect((await skymap().boundingBox()).width).toBeLessThan(1000);
  });

  it('refuses a colour limit that is no number, and locks one that is', async () => {
    const maximum = skymap().getByLabel('Colour maximum');
    await maximum.fill('high');
    await maximum.press('Enter');
    await skymap().getByText('It must be a number.').waitFor();
    await maximum.fill('500');
    await maximum.blur();
    await page.keyboard.press('ArrowRight');
    await expectShown('Event', /^3$/);
    expect(await maximum.inputValue()).toBe('500');
  });

  it('exports a figure at the chosen size, with names as text', async () => {
    const png = await exportSkymap('PNG');
    expect([png.toString('latin1', 1, 4), png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([
      'PNG',
      1500,
      700,
    ]);
    const blank = await page.context().browser().newPage();
    const svg = await blank.evaluate(
      (source) => {
        const root = new DOMParser().parseFromString(source, 'image/svg+xml').documentElement;
        return {
          width: root.getAttribute('width'),
          text: root.textContent,
          wrong: root.querySelectorAll('parsererror, b').length,
        };
      },
      (await exportSkymap('SVG')).toString(),
    );
    expect(svg).toEqual({ width: '1500', text: expect.stringContaining(NAME), wrong: 0 });
  });

  it('survives a worker that dies', async () => {
    machine.set({ workersDie: true });
    await page.getByRole('gridcell', { name: '10', exact: true }).click();
    const alert = page.getByRole('alert').filter({ hasText: 'A worker stopped' }).first();
    await alert.waitFor();
    machine.set();
    await button('Try again', alert).click();
    await expectShown('Event', /^10$/);
  });

  it('survives a drive that vanishes', async () => {
    await settled(page);
    renameSync(drive, `${drive}.unplugged`);
    await page.keyboard.press('End');
    const alert = page.getByRole('alert').filter({ hasText: 'its drive is connected' }).first();
    await alert.waitFor();
    expect(await page.getByLabel('Azimuth', { exact: true }).count()).toBe(0);
    renameSync(`${drive}.unplugged`, drive);
    await button('Try again', alert).click();
    await expectShown('Event', /^30$/);
  });

  it('shows no old result once the dataset has been replaced', async () => {
    await simulate(50);
    await page.evaluate(() => dispatchEvent(new Event('focus')));
    await expectShown('Azimuth', /^(49|50)\./);
  });

  it('says when the server has gone, and restores the view and theme under a new one', async () => {
    await button('Dark theme').click();
    await button(`Close ${NAME}`).click();
    await page.getByRole('list', { name: 'Recent datasets' }).getByText(NAME).waitFor();
    await screen.server.stop();
    await page.getByText('The server no longer answers.').waitFor();

    const next = await startServer([join(drive, NAME)], { home });
    try {
      await page.goto(next.url);
      await expectShown('Event', /^30$/);
      await button('Light theme').waitFor();
    } finally {
      await next.stop();
    }
  });
});
