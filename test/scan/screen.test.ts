import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { scratchFolder } from '../support/files';
import { describeNeeding } from '../support/needs';
import { boresightJson } from '../support/run';
import { downloaded, openScreen, settled } from '../support/screen';
import { interrupted, smallRun } from './support';

describeNeeding(['chromium', 'linux'], 'scanning and reviewing in the window', () => {
  const folder = scratchFolder();
  const at = (name) => join(folder, name);
  let page, close, results;

  const button = (name) => page.getByRole('button', { name, exact: true });
  const shown = (label) => page.getByRole('status', { name: label, exact: true });
  const sees = (locator, text) => expect.poll(() => locator.textContent(), { timeout: 60_000 }).toBe(text);
  const fileOf = (name) =>
    expect.poll(() => existsSync(at(name)) && readFileSync(at(name), 'utf8'), { timeout: 60_000 });

  beforeAll(async () => {
    await Promise.all([
      smallRun(at('run.zarr'), '--events', 12, '--pol', 'V'),
      smallRun(at('long.zarr'), '--events', 300),
    ]);
    const flags = ['--method', 'plain', '--step', 5, '--workers', 1, '--out', at('long.scan.zarr')];
    await interrupted(['scan', at('long.zarr'), ...flags], (child) => child.kill('SIGINT'));
    ({ page, close } = await openScreen([folder], { open: [at('run.zarr'), at('long.scan.zarr.partial')] }));
  });
  afterAll(() => close());

  it('shows an unfinished scan, and resumes it', async () => {
    await page.getByText('This scan is unfinished').waitFor();
    await button('Resume…').click();
    await button('Resume').click();
    await sees(shown('Selected'), '600 of 600');
    await page.getByText('This scan is unfinished').waitFor({ state: 'detached' });
  });

  it('scans the run on view, and opens the results', async () => {
    await page.getByRole('button', { name: /^run.zarr/ }).click();
    await button('Scan…').click();
    await button('Scan').click();
    await sees(shown('Selected'), '12 of 12');
    ({ results } = await boresightJson('review', at('run.scan.zarr')));
  });

  it('narrows the selection to a rectangle dragged on a plot', async () => {
    await settled(page);
    const { x, y, width, height } = await page.getByRole('img', { name: 'Plot of Direction' }).boundingBox();
    await page.mouse.move(x + 0.4 * width, y + 0.25 * height);
    await page.mouse.down();
    await page.mouse.move(x + 0.95 * width, y + 0.75 * height, { steps: 4 });
    await page.mouse.up();
    const ends = ['Azimuth φ from', 'Azimuth φ to', 'Zenith θ from', 'Zenith θ to'].map((name) =>
      page.getByLabel(name).inputValue(),
    );
    const [left, right, top, bottom] = (await Promise.all(ends)).map(Number);
    const inside = results.filter(
      ({ phi, theta }) => phi >= left && phi <= right && theta >= top && theta <= bottom,
    );
    expect(inside.length).toBeGreaterThan(0);
    await sees(shown('Selected'), `${inside.length} of 12`);
    await page.keyboard.press('c');
    await sees(shown('Selected'), '12 of 12');
  });

  it('judges rows by key, and steps through those of one verdict in the order of the table', async () => {
    const byPeak = results.toSorted((a, b) => a.peak - b.peak).map(({ event }) => event);
    const table = page.getByRole('grid', { name: 'Results' });
    await table.getByRole('button', { name: 'Peak' }).click();
    await sees(table.getByRole('row').nth(1).getByRole('gridcell').nth(1), String(byPeak[0]));
    for (const key of ['ArrowDown', 'ArrowDown', '1', 'ArrowDown', '2', 'ArrowDown', '1'])
      await page.keyboard.press(key);
    await fileOf('run.verdicts.csv').toBe(
      `run,event,verdict,note\n1,${byPeak[0]},good,\n1,${byPeak[1]},bad,\n1,${byPeak[2]},good,\n`,
    );
    await button('good').click();
    await sees(shown('Selected'), '2 of 12');

    await page.keyboard.press('e');
    await sees(shown('Position'), '2 of 2, filtered');
    await sees(shown('Event'), String(byPeak[2]));
    await page.keyboard.press('ArrowLeft');
    await sees(shown('Event'), String(byPeak[0]));
    await page.keyboard.press('3');
    await fileOf('run.verdicts.csv').toContain('unsure');
    await page.keyboard.press('r');
    await sees(shown('Selected'), '1 of 12');
  });

  it('hands the selection to the calibration', async () => {
    await page.getByRole('tab', { name: 'Calibrate' }).click();
    await page.getByText(/1 selected event/).waitFor();
    await page.getByRole('tab', { name: 'Results' }).click();
  });

  it('saves the selection, and the numbers of a plot', async () => {
    await button('Save').click();
    await page.getByRole('menuitem', { name: 'Event list as CSV…' }).click();
    await page.getByRole('dialog').getByRole('button', { name: 'Choose' }).click();
    await fileOf('run.selection-list.csv').toMatch(/^run,event\n1,\d+\n$/);
    await page.getByRole('region', { name: 'Direction' }).getByRole('button', { name: 'Export' }).click();
    const { bytes } = await downloaded(page, () =>
      page.getByRole('menuitem', { name: 'Numbers as CSV' }).click(),
    );
    expect(String(bytes)).toMatch(/^# run.scan.zarr .*verdict=good.*\nphi,theta,results\n[\d.]+,[\d.]+,1\n$/);
  });
});
