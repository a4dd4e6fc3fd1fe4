import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { corpusPath, scratchFolder } from '../support/files';
import { steeredMachine } from '../support/machine';
import { describeNeeding } from '../support/needs';
import { boresightJson } from '../support/run';
import { openScreen, settled, withScreen } from '../support/screen';
import { eventScreen } from './screen';
import { simulated } from './stores';

describeNeeding(['chromium'], 'the jobs of the event view', () => {
  let run, page, close, view;
  const button = (name) => page.getByRole('button', { name, exact: true });
  /** The focus, and the selection with it, move a moment after the key. */
  async function stepTo(name, key) {
    await page.getByRole('tab', { selected: true }).press(key);
    await page.getByRole('tab', { name, selected: true }).waitFor();
    await settled(page);
  }

  beforeAll(async () => {
    // Cable delays this wrong earn every direction a warning.
    run = await simulated('--events', 12, '--pol', 'V', '--delay-error', 0.08, '--dead-channels', '203V');
    ({ page, close } = await openScreen([run.path]));
    view = eventScreen(page);
    await view.stat('Direction').waitFor();
  });
  afterAll(() => close());

  it('shows the whole of a warning without scrolling', async () => {
    const warning = await view.panel('Result').getByText('The arrival times fit').boundingBox();
    const verdict = await view.panel('Result').getByRole('button', { name: 'good' }).boundingBox();
    expect(warning.y + warning.height).toBeLessThan(verdict.y);
  });

  it('finds the dead channel in the Quality tab', async () => {
    await stepTo('Quality', 'End');
    await view.reads(view.stat('Channels with findings')).toBe('1 of 96');
    await page.getByRole('checkbox', { name: 'Only with findings' }).press(' ');
    await view.reads(view.panel('Channels').getByRole('row').nth(1)).toMatch(/^203V.*dead/);
  });

  it('hands the chosen channels to a Calibrate form that was already edited', async () => {
    await stepTo('Calibrate', 'ArrowLeft');
    const field = (name) => page.getByRole('textbox', { name, exact: true }).filter({ visible: true });
    await field('Events').fill('2:9');
    await stepTo('Review', 'ArrowLeft');
    await view.press('a');
    await page.getByRole('checkbox', { name: '203V' }).press(' ');
    await button('Use 95 of 96').press('Enter');
    await settled(page);
    await stepTo('Calibrate', 'ArrowRight');
    await page.getByText('More selecting').press('Enter');
    expect(await field('Exclude channels').inputValue()).toBe('203V');
    expect(await field('Events').inputValue()).toBe('2:9');
    await stepTo('Review', 'ArrowLeft');
  });

  it('scans by two keys, and marks the results that have a warning', async () => {
    await view.press('s');
    await page.getByRole('button', { name: 'Scan', exact: true, disabled: false }).waitFor();
    await page.keyboard.press('Enter');
    await page.getByText('12 with a warning').waitFor();
    await page.getByRole('grid', { name: 'Results' }).getByRole('img', { name: 'Warning' }).first().waitFor();
    await button('Close run.scan.zarr').press('Enter');
  });
});

describeNeeding(['chromium'], 'a tab whose job is running', () => {
  it('asks before it closes, and then stops the job', async () => {
    const machine = steeredMachine();
    const { path } = await simulated('--events', 40, '--pol', 'V');
    const out = path.replace('.zarr', '.scan.zarr');
    const drive = async (page) => {
      const button = (name) => page.getByRole('button', { name, exact: true });
      await eventScreen(page).stat('Direction').waitFor();
      await page.keyboard.press('s');
      await machine.hold('pointing.results', () => button('Scan').last().click());
      await button('Continue in the background').press('Enter');
      await button('Close run.zarr').press('Enter');
      await button('Keep it running').press('Enter');
      await page.getByRole('button', { name: /^Scanning/ }).waitFor();
      await button('Close run.zarr').press('Enter');
      await button('Stop it and close').press('Enter');
      // The start page asks for its list after the cancel was sent, and the server reads in order.
      await page.getByRole('list', { name: 'Recent datasets' }).getByText('run.zarr').waitFor();
      machine.set();
      await expect.poll(() => existsSync(`${out}.partial.lock`)).toBe(false);
    };
    await withScreen([path], drive, { ...machine.options, args: ['--workers', '1'] });
    expect([machine.begun('pointing.results'), existsSync(out)]).toEqual([1, false]);
    // The batch that was under way is kept, for a scan that resumes.
    const { results, plannedResults } = await boresightJson('info', `${out}.partial`);
    expect(results).toBeGreaterThan(0);
    expect(results).toBeLessThan(plannedResults);
  });
});

describeNeeding(['chromium', 'corpus'], 'a pulse that no direction explains', () => {
  it('leads to choosing channels, and then to a direction marked as ambiguous', async () => {
    const store = join(scratchFolder(), 'run.zarr');
    const [recording, geometry] = ['station21_run476_63events.root', 'station21-channels.csv'].map((name) =>
      corpusPath('pulse', 'rnog', name),
    );
    await boresightJson(
      'import',
      recording,
      '--geometry',
      geometry,
      '--refractive-index',
      1.74,
      '--events',
      '7:7',
      '--out',
      store,
    );
    await withScreen([store], async (page) => {
      const view = eventScreen(page);
      await view.reads(view.stat('Direction')).toBe('No direction');
      await view.panel('Result').getByRole('button', { name: 'Choose channels' }).press('Enter');
      await page.getByRole('dialog').waitFor();
      await page.keyboard.type('0,1,2,3,9,10\n');
      // Two strings lie in one plane, which cannot tell its two sides apart.
      await view.reads(view.panel('Result')).toContain('Ambiguous');
      const [phi, theta] = await view.direction();
      expect(Math.hypot(phi - 209.9, theta - 87.2)).toBeLessThan(0.5);
    });
  });
});
