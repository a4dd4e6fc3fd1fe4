import { mkdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { openArray } from '@/formats/zarr';
import { scratchFolder } from '../support/files';
import { steeredMachine } from '../support/machine';
import { describeNeeding } from '../support/needs';
import { boresightJson } from '../support/run';
import { downloaded, openScreen, settled } from '../support/screen';
import { connectTo, startServer } from '../support/server';

/** A name that would be markup, were it not kept as text. */
const NAME = '<b onclick=x>&run.zarr';

describeNeeding(['chromium'], 'the shell in a browser', () => {
  const machine = steeredMachine();
  let folder, drive, home, screen, page;
  const button = (name, within = page) => within.getByRole('button', { name, exact: true });
  const skymap = () => page.getByRole('region', { name: 'Skymap', exact: true });
  const expectShown = (label, text) =>
    expect.poll(() => page.getByLabel(label, { exact: true }).textContent()).toMatch(text);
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
    await button('Look inside drive').waitFor();
    for (const key of ['ArrowUp', 'ArrowRight']) await page.keyboard.press(key);
    await page.getByRole('checkbox', { name: NAME }).and(page.locator(':focus')).waitFor();
    await page.keyboard.press('Enter');
    await expectShown('Azimuth', /^(199|200)\./);
    expect(await page.title()).toBe(`${NAME} – Boresight`);
  });

  it("lists the view's shortcuts, and leaves them alone while a dialog is open", async () => {
    await page.keyboard.press('?');
    await page.getByRole('dialog').getByText('Next event').waitFor();
    await page.keyboard.press('ArrowRight');
    await page.keyboard.press('Escape');
    await page.getByRole('dialog').waitFor({ state: 'detached' });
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
    await expect.poll(async () => (await skymap().boundingBox()).width).toBeLessThan(1000);
  });

  it('zooms, pans and picks on a plot by keys, which leave the event alone', async () => {
    const plot = skymap().getByRole('img', { name: 'Skymap', exact: true });
    async function after(...keys) {
      for (const key of keys) await page.keyboard.press(key);
      await settled(page);
      return /φ (\d+)°\s+θ (\d+)°/
        .exec(await skymap().getByLabel('Readout').textContent())
        .slice(1)
        .map(Number);
    }
    const expectNear = (found, expected) =>
      found.forEach((deg, at) => expect(Math.abs(deg - expected[at])).toBeLessThan(1.5));
    await page.mouse.move(0, 0);
    await button('Enlarge', skymap()).press('Enter');
    await expect.poll(async () => (await plot.boundingBox()).width).toBeGreaterThan(1300);
    await settled(page);
    const [phi, theta] = await after('f');
    // The map's 360° lie between margins of 130 pixels in all, and a step is 10.
    const stepDeg = (360 * 10) / ((await plot.boundingBox()).width - 130);
    const steps = (key) => Array(9).fill(key);
    expectNear(await after(...steps('ArrowRight')), [phi + 9 * stepDeg, theta]);
    expectNear(await after(...steps('ArrowLeft'), '+', '+'), [phi, theta]);
    // Magnified 1.5² times, it shows 160° by 80°, and a pan moves a fifth of that. θ grows downwards.
    expectNear(await after('Shift+ArrowRight', 'Shift+ArrowDown'), [phi + 32, theta + 16]);
    expectNear(await after(...steps('ArrowRight')), [phi + 32 + 4 * stepDeg, theta + 16]);
    expectNear(await after(...steps('ArrowLeft'), 'Backspace', '-'), [phi, theta]);
    await after('Enter');
    await page.getByRole('region', { name: 'Coherent sum' }).getByText(`φ ${phi}.0° θ ${theta}.0°`).waitFor();
    await expectShown('Event', /^2$/);
    for (const key of ['Escape', 'Escape', 'u']) await page.keyboard.press(key);
    await button('Enlarge', skymap()).waitFor();
  });

  it('selects a box by keys, and takes no focus from a click', async () => {
    const overview = page.getByRole('img', { name: /drag a box/ });
    const press = async (key, times) => {
      for (let done = 0; done < times; done++) await page.keyboard.press(key);
    };
    await overview.focus();
    const { width, height } = await overview.boundingBox();
    await press('ArrowLeft', width / 20);
    await page.keyboard.press('b');
    await press('ArrowUp', height / 20);
    await press('ArrowRight', width / 10);
    await page.keyboard.press('b');
    // The box holds the upper part of the plot, which is the smaller zenith angles.
    await expectShown('Position', /of [1-9]\d*, filtered$/);
    const kept = Number(/of (\d+)/.exec(await page.getByLabel('Position', { exact: true }).textContent())[1]);
    const { data } = await (await openArray(join(drive, NAME, 'source_theta'))).read(null);
    const highest = [...data.keys()].sort((a, b) => data[a] - data[b]).slice(0, kept);
    await page.keyboard.press('Escape');
    await page.keyboard.press('End');
    await expectShown('Event', new RegExp(`^${Math.max(...highest) + 1}$`));
    await button('Clear the filter').click();
    await expectShown('Position', /of 30$/);
    await page.keyboard.press('Home');
    await expectShown('Event', /^1$/);
    await skymap()
      .getByRole('img', { name: 'Skymap', exact: true })
      .click({ position: { x: 5, y: 5 } });
    await page.keyboard.press('ArrowRight');
    await expectShown('Event', /^2$/);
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
    const saved = await connectTo(screen.server.url);
    const remembered = async () => [
      (await saved.call('files.theme', {})).value,
      JSON.stringify(
        (await saved.call('files.viewState', { path: join(drive, NAME), view: 'events' })).value,
      ),
    ];
    await expect.poll(remembered).toEqual(['dark', expect.stringMatching(/:(29|30)\b/)]);
    saved.close();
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
