import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { eventScreen, textOf } from '../events/screen';
import { scratchFolder } from '../support/files';
import { steeredMachine } from '../support/machine';
import { describeNeeding } from '../support/needs';
import { boresightJson, CLI } from '../support/run';
import { downloaded, openScreen, settled } from '../support/screen';
import { QUICK, smallRun } from './support';

/** Leaves a partial: the scan is killed while its first batch is held. */
async function killedScan(...args) {
  const { options, hold } = steeredMachine();
  const command = [...options.nodeArgs, CLI, 'scan', ...args.map(String)];
  let child;
  await hold('pointing.results', () => (child = spawn(process.execPath, command, { env: options.env })));
  child.kill('SIGKILL');
  await once(child, 'close');
}

describeNeeding(['chromium', 'linux'], 'scanning and reviewing in the window', () => {
  const folder = scratchFolder();
  const at = (name) => join(folder, name);
  let page, server, close, view, results;

  const button = (name) => page.getByRole('button', { name, exact: true });
  const shown = (label) => view.stat(label);
  const sees = (locator, text) => view.reads(locator).toBe(text);
  const fileOf = (name) => textOf(at(name));
  const open = (name) => page.goto(`${server.url}&open=${encodeURIComponent(at(name))}`);
  const table = () => page.getByRole('grid', { name: 'Results' });
  const eventInRow = (row) => table().getByRole('row').nth(row).getByRole('gridcell').nth(1);

  beforeAll(async () => {
    await Promise.all([
      smallRun(at('run.zarr'), '--events', 12, '--pol', 'V'),
      smallRun(at('ice.zarr'), '--events', 5),
    ]);
    ({ page, server, close } = await openScreen([folder]));
    view = eventScreen(page);
  });
  afterAll(() => close?.());

  it('shows an unfinished scan, and resumes it', async () => {
    const options = [...QUICK, '--refractive-index', 1.74, '--band-pass', '200:900'];
    await killedScan(at('ice.zarr'), ...options, '--out', at('ice.scan.zarr'));
    await open('ice.scan.zarr.partial');
    await page.getByText('This scan is unfinished').waitFor();
    await button('Resume…').click();
    await button('Resume').click();
    await sees(shown('Selected'), '10 of 10');
    await page.getByText('This scan is unfinished').waitFor({ state: 'detached' });
  });

  it("hands the scan's refractive index and filters to the calibration", async () => {
    await page.getByRole('tab', { name: 'Calibrate' }).click();
    await page.getByText('Timing (2 set)').click();
    const field = (name) => page.getByRole('textbox', { name }).inputValue();
    expect([await field('Refractive index'), await field('Band-pass')]).toEqual(['1.74', '200:900']);
  });

  it('scans the run on view, and opens the results', async () => {
    await open('run.zarr');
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
    await table().getByRole('button', { name: 'Peak' }).click();
    await sees(eventInRow(1), String(byPeak[0]));
    await settled(page);
    for (const key of ['ArrowDown', '1', 'ArrowDown', '3', '2', 'ArrowDown', '1'])
      await page.keyboard.press(key);
    await fileOf('run.verdicts.csv').toBe(
      `run,event,verdict,note\n1,${byPeak[0]},good,\n1,${byPeak[1]},bad,\n1,${byPeak[2]},good,\n`,
    );
    await view.reads(table().getByRole('row').nth(3)).toContain('good');
    await button('good').click();
    await sees(shown('Selected'), '2 of 12');

    await page.keyboard.press('e');
    await sees(shown('Position'), '2 of 2, filtered');
    await view.shows(byPeak[2]);
    await page.keyboard.press('ArrowLeft');
    await view.shows(byPeak[0]);
    await page.keyboard.press('3');
    await fileOf('run.verdicts.csv').toContain('unsure');
    await page.keyboard.press('r');
    await sees(shown('Selected'), '1 of 12');
  });

  it('keeps a judged row in its place, but does not calibrate on it', async () => {
    await button('unsure').click();
    await sees(shown('Selected'), '2 of 12');
    await settled(page);
    await eventInRow(1).click();
    await page.keyboard.press('2');
    await button('Update').waitFor();
    await view.reads(table().getByRole('row').nth(1)).toContain('bad');
    await page.getByRole('tab', { name: 'Calibrate' }).click();
    await page.getByText('1 selected event').waitFor();
    await page.getByRole('tab', { name: 'Results' }).click();
    await sees(shown('Selected'), '1 of 12');
    await button('unsure').click();
  });

  it('saves the selection, and the numbers of a plot', async () => {
    await button('Save').click();
    await page.getByRole('menuitem', { name: 'Event list as CSV…' }).click();
    await page.getByRole('dialog').getByRole('button', { name: 'Choose' }).click();
    await fileOf('run.selection-list.csv').toMatch(/^run,event\n1,\d+\n$/);
    await settled(page);
    await page.getByRole('region', { name: 'Direction' }).getByRole('button', { name: 'Export' }).click();
    const { bytes } = await downloaded(page, () =>
      page.getByRole('menuitem', { name: 'Numbers as CSV' }).click(),
    );
    expect(String(bytes)).toMatch(
      /^# run.scan.zarr .*verdict=good.*\nphi,theta,results,ambiguous\n[\d.]+,[\d.]+,1,0\n$/,
    );
  });
});
