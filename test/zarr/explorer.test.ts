import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { openArray, openGroup } from '@/formats/zarr';
import { describeNeeding } from '../support/needs';
import { downloaded, openScreen, screenshots } from '../support/screen';
import { count, makeRun, put } from './stores';

const NODES = 1000;

async function makeStore() {
  const path = await makeRun();
  const root = await openGroup(path, { mode: 'update' });
  await root.setAttributes({
    note: '<img src=x onerror=alert(1)>',
    units_of: { ref: { node: 'power', attribute: '/attributes/units' } },
    lost: { ref: { node: 'nothing' } },
  });
  const pulse = count(4 * 48 * 512).map((at) => {
    const sample = (at % 512) - 200 - 60 * Math.sin(Math.floor(at / 512) / 7);
    return Math.round(400 * Math.exp(-((sample / 18) ** 2)) * Math.sin(sample / 2) + 30 * Math.sin(at * at));
  });
  await put(root, 'waveform', pulse, {
    shape: [4, 48, 512],
    chunkShape: [1, 48, 512],
    dtype: 'int16',
    dimensionNames: ['event', 'channel', 'sample'],
    attributes: { units: 'mV' },
  });
  await put(root, 'gain', [3, 4, 0, -2, -1, 0], {
    shape: [3],
    dtype: 'complex64',
    dimensionNames: ['antenna'],
  });
  await root.createGroup('many');
  for (const at of count(NODES)) {
    mkdirSync(join(path, `many/n${at}`));
    writeFileSync(join(path, `many/n${at}/zarr.json`), '{"zarr_format": 3, "node_type": "group"}');
  }
  writeFileSync(join(path, 'waveform/c/3/0/0'), 'cut');
  rmSync(join(path, 'waveform/c/2/0/0'));
  return path;
}

describeNeeding(['chromium'], 'the Explorer', () => {
  let page, close, path;
  const pick = (name) => page.getByRole('treeitem', { name, exact: true }).click();
  const values = () => page.getByRole('region', { name: 'Values' });
  const row = (text) =>
    page
      .getByRole('grid', { name: 'Values' })
      .getByRole('row')
      .filter({ hasText: text })
      .getByRole('gridcell');
  const cellsOf = (text) => expect.poll(() => row(text).allTextContents(), { timeout: 30_000 });

  async function type(name, text) {
    await page.getByRole('textbox', { name }).fill(text);
    await page.keyboard.press('Enter');
  }

  beforeAll(async () => ({ page, close } = await openScreen([(path = await makeStore())])), 120_000);
  afterAll(() => close());

  it('shows attributes as text, and refs as links', async () => {
    const attributes = page.getByRole('region', { name: 'Attributes' });
    await attributes.getByText('<img src=x onerror=alert(1)>').waitFor();
    await attributes.getByText('leads to /nothing, where there is no node').waitFor();
    await page.getByText('Consolidated metadata are stale').waitFor();
    await screenshots(page, 'explorer-group');
    await attributes.getByRole('link', { name: '/power' }).click();
    await expect.poll(() => page.getByRole('status', { name: 'Node' }).textContent()).toBe('/power');
  });

  it('picks a slice by time and by label, decodes it and exports it', async () => {
    await cellsOf('ea01').toEqual(['ea01', '1', '1.5']);
    await type('Label along time', '2024-06-10T12:00:20Z');
    await cellsOf('ea01').toEqual(['ea01', '7', '7.5']);
    await screenshots(page, 'explorer-table');
    await type('Range along antenna', 'ea01..Åsa3');
    await page
      .getByRole('group', { name: 'antenna', exact: true })
      .getByRole('radio', { name: 'Across' })
      .click();
    await page.getByRole('checkbox', { name: 'Decode' }).click();
    await cellsOf('0.2').toEqual(['0.2', '15', '17']);
    await values()
      .getByRole('button', { name: /Export/ })
      .click();
    const { bytes } = await downloaded(page, () =>
      page.getByRole('menuitem', { name: 'Numbers as CSV' }).click(),
    );
    expect(String(bytes)).toContain('frequency (GHz),ea01,Åsa3\n0.1,14,16\n0.2,15,17\n');
  });

  it('shows the parts of complex numbers', async () => {
    await pick('gain');
    await cellsOf('ea07').toEqual(['ea07', '5']);
    await page.getByRole('combobox', { name: 'Complex part' }).selectOption('phase');
    await cellsOf('ea01').toEqual(['ea01', '-90']);
  });

  it('plots only the event in view, and says when its chunk is absent or damaged', async () => {
    await pick('waveform');
    await page.getByRole('img', { name: 'Image of the values' }).waitFor();
    await screenshots(page, 'explorer-image');
    await page.getByRole('radio', { name: 'Line' }).click();
    await page.getByRole('img', { name: 'Line of the values' }).waitFor();
    await screenshots(page, 'explorer-line');
    await type('Index along event', '2');
    await values().getByText('Chunks are absent here').waitFor();
    await type('Index along event', '3');
    await values().getByText('chunk c/3/0/0, is damaged').waitFor();
    await page.getByRole('button', { name: 'Verify' }).click();
    await page.getByText('0 missing, 1 damaged').waitFor();
    await screenshots(page, 'explorer-damaged');
    await page.getByRole('button', { name: 'Dismiss' }).click();
  });

  it('walks a thousand nodes from the keyboard, and draws only those in view', async () => {
    await pick('gain');
    await page.getByRole('tree').press('ArrowDown');
    await page.keyboard.press('ArrowRight');
    await page.getByRole('treeitem', { name: 'n0', exact: true }).waitFor();
    await page.keyboard.press('End');
    await page.getByRole('treeitem', { name: 'n999' }).waitFor();
    expect(await page.getByRole('treeitem').count()).toBeLessThan(60);
  });

  it('copies a part of a node', async () => {
    await pick('power');
    await page.getByRole('button', { name: 'Copy…' }).click();
    await page.getByRole('textbox', { name: 'Where' }).fill('antenna=ea01');
    await page.getByRole('button', { name: 'Copy', exact: true }).click();
    await page.getByRole('button', { name: 'Open the copy' }).waitFor();
    await screenshots(page, 'explorer-copy');
    const copy = await openArray(path.replace('.zarr', '.copy.zarr'));
    expect([...(await copy.read()).data]).toEqual([2, 3, 8, 9, 14, 15, 20, 21]);
  });
});
