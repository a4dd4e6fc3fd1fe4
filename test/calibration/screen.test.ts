import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { eventScreen } from '../events/screen';
import { scratchFolder } from '../support/files';
import { describeNeeding } from '../support/needs';
import { boresightJson } from '../support/run';
import { downloaded, openScreen } from '../support/screen';
import { simulateRun } from './small-run';

describeNeeding(['chromium'], 'the calibration screen', () => {
  const folder = scratchFolder();
  let screen, page;
  const region = (name) => page.getByRole('region', { name, exact: true });
  const stat = (name) => page.getByRole('status', { name, exact: true }).filter({ visible: true });

  beforeAll(async () => {
    await simulateRun(join(folder, 'run.zarr'), '--pol', 'V');
    screen = await openScreen([join(folder, 'run.zarr')]);
    page = screen.page;
  });
  afterAll(() => screen?.close());

  it('says why it cannot calibrate, and then calibrates', async () => {
    await page.getByRole('tab', { name: 'Calibrate' }).click();
    const events = page.getByRole('textbox', { name: 'Events', exact: true });
    await events.fill('1:3');
    await page.getByRole('button', { name: 'Calibrate', exact: true }).click();
    await eventScreen(page)
      .reads(page.getByRole('alert'))
      .toMatch(/too few events/);
    await events.fill('');
    await events.press('Enter');
    await region('Before and after').waitFor();
    expect(await stat('Channels').textContent()).toBe('8 of 8');
  });

  it('exports the changes with their errors', async () => {
    await region('Antennas').getByRole('button', { name: 'Export' }).click();
    const { bytes } = await downloaded(page, () =>
      page.getByRole('menuitem', { name: 'Numbers as CSV' }).click(),
    );
    const [row] = Papa.parse(String(bytes), { header: true, comments: '#', dynamicTyping: true }).data;
    const [channel] = (await boresightJson('calibrate', join(folder, 'run.zarr'))).channels;
    expect(row.change_z_mm).toBeCloseTo(1000 * (channel.position[2] - channel.surveyPosition[2]), 3);
    expect(row.error_z_mm).toBeCloseTo(1000 * channel.positionError[2], 3);
  });

  it('shows the residuals, and one event mapped before and after', async () => {
    await page.getByRole('tab', { name: 'Residuals' }).click();
    await region('Measured against expected').getByText('1,120 pairs').waitFor();
    await page.getByRole('tab', { name: 'Events and pointing' }).click();
    const offDeg = async (name) =>
      Number(/([\d.]+)° from/.exec(await region(name).getByText('° from the source').textContent())[1]);
    expect(await offDeg('Skymap after')).toBeLessThan((await offDeg('Skymap before')) / 3);
  });

  it('fits again without an event and an antenna, and keeps the first result', async () => {
    await page.getByRole('checkbox', { name: 'Use 1/2', exact: true }).uncheck();
    await page.getByRole('tab', { name: 'Corrections' }).click();
    await page.getByRole('gridcell', { name: 'a1V', exact: true }).click();
    await page.keyboard.press('k');
    await page.keyboard.press('x');
    await page.getByRole('checkbox', { name: 'Use a2V', checked: false }).waitFor();
    await page.keyboard.press('r');
    await stat('Channels').filter({ hasText: '7 of 8' }).waitFor();
    expect(await region('Held and left out').textContent()).toMatch(/\(excluded\): a2V.*\(excluded\): 1\/2/);
    expect(await boresightJson('info', join(folder, 'run.calibration.zarr'))).toMatchObject({
      kind: 'calibration',
      calibratedChannels: 8,
    });
    expect(await boresightJson('info', join(folder, 'run.calibration-2.zarr'))).toMatchObject({
      calibratedChannels: 7,
      events: 39,
    });
  });

  it('exports the geometry, and asks before it replaces a file', async () => {
    const table = join(folder, 'run.geometry-2.csv');
    writeFileSync(table, 'mine');
    await page.getByRole('button', { name: 'Export', exact: true }).first().click();
    await page.getByRole('menuitem', { name: 'Geometry as CSV' }).click();
    await page.getByRole('dialog').getByRole('textbox').press('Enter');
    await page.getByText('already exists').waitFor();
    expect(readFileSync(table, 'utf8')).toBe('mine');
    await page.getByRole('button', { name: 'Replace' }).click();
    await page.getByText('Saved 8 rows').waitFor();
    expect(readFileSync(table, 'utf8')).toMatch(/^a2V,.*,excluded$/m);
  });

  it('is switched on for the events, and off in one click', async () => {
    await page.getByRole('tab', { name: 'Review' }).click();
    await page.getByRole('button', { name: 'Calibration', exact: true, pressed: true }).click();
    await page.getByRole('button', { name: 'Calibration', exact: true, pressed: false }).waitFor();
  });

  it("is applied from its own tab, and leaves the events' other options as they were", async () => {
    await page.getByRole('radio', { name: 'Plain' }).click();
    await page.getByRole('button', { name: 'Open a dataset' }).click();
    await page.getByRole('dialog').getByRole('textbox').fill(join(folder, 'run.calibration.zarr'));
    await page.keyboard.press('Enter');
    await page.getByRole('button', { name: 'Apply' }).click();
    const calibration = page.getByRole('button', { name: 'Calibration', exact: true, pressed: true });
    expect(await calibration.getAttribute('title')).toBe(join(folder, 'run.calibration.zarr'));
    expect(await page.getByRole('radio', { name: 'Plain' }).isChecked()).toBe(true);
  });
});
