import { cpSync, mkdirSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { createGroup } from '@/formats/zarr';
import { describeNeeding } from '../support/needs';
import { boresightJson } from '../support/run';
import { openScreen, settled } from '../support/screen';
import { eventScreen } from './screen';
import { changeChunk, simulated } from './stores';

const ROW_BYTES = 2 * 512;
const MILLION = 1_000_000;

/** A million events, none of whose waveforms were written. */
async function writeMillion(path) {
  const group = await createGroup(path, {});
  const write = async (name, dimensionNames, shape, values) =>
    (await group.createArray(name, { shape, dtype: 'float64', dimensionNames })).write(null, values);
  const dimensionNames = ['event', 'channel', 'sample'];
  await group.createArray('waveform', {
    shape: [MILLION, 2, 16],
    chunkShape: [1, 2, 16],
    dtype: 'int16',
    dimensionNames,
  });
  await write(
    'sample',
    ['sample'],
    [16],
    new Float64Array(16).map((_, at) => at),
  );
  await write('position', ['channel', 'xyz'], [2, 3], Float64Array.of(0, 0, 0, 1, 0, 0));
  await write(
    'event',
    ['event'],
    [MILLION],
    new Float64Array(MILLION).map((_, at) => 5000 + at),
  );
}

describeNeeding(['chromium'], 'the event view, given unusual data', () => {
  let run, folder, page, close, server, view;

  beforeAll(async () => {
    run = await simulated('--events', 5, '--pol', 'V', '--dead-channels', '203V', '--phi-range', '20:40');
    folder = dirname(run.path);
    const channel = (await run.read('channel')).indexOf('302V');
    changeChunk(run.path, 0, (bytes) =>
      bytes.fill(Buffer.of(0, 0x80), channel * ROW_BYTES, (channel + 1) * ROW_BYTES),
    );
    changeChunk(run.path, 1, (bytes) => bytes.subarray(0, 999));
    rmSync(join(run.path, 'waveform/c/2'), { recursive: true });
    changeChunk(run.path, 3, (bytes) => bytes.fill(0));
    ({ page, close, server } = await openScreen([folder], { open: [run.path] }));
    view = eventScreen(page);
  });
  afterAll(() => close());

  const open = (name) =>
    page
      .goto('about:blank')
      .then(() => page.goto(`${server.url}&open=${encodeURIComponent(join(folder, name))}`));
  const alertIn = (panel) => view.reads(view.panel(panel).getByRole('alert'));

  it('marks dead and NaN channels, and still points', async () => {
    await view.reads(view.panel('Result')).toMatch(/Left out(?=.*203V \(dead\))(?=.*302V \(no data\))/);
    const [phi, theta] = await view.direction();
    expect(Math.hypot(phi - run.truth[0][0], theta - run.truth[0][1])).toBeLessThan(0.5);
    await view.press('t', 't', 't', 'p', 'p');
    expect(await page.locator('body').textContent()).not.toContain('NaN');
    expect(Number(await page.getByRole('textbox', { name: 'Colour maximum' }).inputValue())).toBeGreaterThan(
      0,
    );
  });

  it.each([
    ['a cut chunk', 2, /waveform.*c\/1\/0\/0/],
    ['an absent chunk', 3, /no data/],
    ['an event of zeros', 4, /left out \(dead\)/],
  ])('explains %s under its own event number', async (_, event, message) => {
    await view.press('k');
    await view.shows(event);
    await alertIn('Skymap').toMatch(message);
    await view.reads(view.stat('Direction')).toBe('No direction');
    await view.press('p', 'p');
  });

  it('goes on to the next whole event, and explains an unknown channel', async () => {
    await view.press('k');
    await view.reads(view.stat('Direction')).toContain('φ');
    await view.set('Options', 'Channels', '101V,999V');
    await alertIn('Skymap').toMatch(/no channel labelled 999V/);
    await view.set('Options', 'Channels', '');
    await view.shows(5);
  });

  it('says "No pulse" for noise', async () => {
    await boresightJson(
      'simulate',
      '--events',
      1,
      '--snr',
      0,
      '--pol',
      'V',
      '--out',
      join(folder, 'noise.zarr'),
    );
    await open('noise.zarr');
    await view.reads(view.stat('Direction')).toBe('No pulse');
  });

  it('switches a calibration on and off with one key', async () => {
    const [events, calibration] = [join(folder, 'skewed.zarr'), join(folder, 'skewed.calibration.zarr')];
    const skewed = [
      '--delay-error',
      0.2,
      '--snr',
      30,
      '--samples',
      256,
      '--pol',
      'V',
      '--phi-range',
      '20:40',
    ];
    await boresightJson('simulate', '--events', 8, ...skewed, '--out', events);
    await boresightJson('calibrate', events, '--fit', 'delay', '--out', calibration);
    await open('skewed.zarr');
    await view.shows(1);
    const correlation = async () =>
      Number(/Correlation([\d.]+)/.exec(await view.panel('Result').textContent())[1]);
    const before = await correlation();
    await view.set('Options', 'Calibration', calibration);
    await expect.poll(correlation, { timeout: 30_000 }).toBeGreaterThan(before + 0.2);
    await view.press('c');
    expect(await correlation()).toBe(before);
    await page.getByRole('button', { name: 'Calibration', pressed: false }).click();
    await expect.poll(correlation).toBeGreaterThan(before + 0.2);
  });

  it('names a missing array', async () => {
    cpSync(run.path, join(folder, 'lacking.zarr'), { recursive: true });
    rmSync(join(folder, 'lacking.zarr/position'), { recursive: true });
    await open('lacking.zarr');
    await view.reads(page.getByRole('alert')).toMatch(/position/);
  });

  it('names a folder that holds no dataset', async () => {
    mkdirSync(join(folder, 'holiday'));
    await open('holiday');
    await view.reads(page.locator('body')).toMatch(/holiday.*no recordings/);
  });

  it('lists, sorts and steps through a million events with few rows in the page', async () => {
    await writeMillion(join(folder, 'million.zarr'));
    await open('million.zarr');
    await view.shows(5000);
    await view.press('End');
    await view.reads(view.stat('Position')).toBe('1,000,000 of 1,000,000');
    const list = page.getByRole('grid', { name: 'Events' });
    await view.reads(list.getByRole('row', { selected: true })).toBe('1004999');
    await list.getByRole('button', { name: 'Event' }).click();
    await list.getByRole('button', { name: 'Event' }).click();
    await view.reads(view.stat('Position')).toBe('1 of 1,000,000');
    await view.press('k');
    await view.shows(1004998);
    expect(await list.getByRole('row').count()).toBeLessThan(40);
  });

  it('shows stored skymaps, and leads back to their events', async () => {
    await boresightJson('skymap', run.path, '--events', '4:5', '--out', join(folder, 'maps.zarr'));
    await open('maps.zarr');
    await view.reads(view.stat('Direction')).toBe('No direction');
    await view.press('k');
    await view.reads(view.stat('Map')).toBe('2 of 2');
    expect(Math.abs((await view.direction())[0] - run.truth[4][0])).toBeLessThan(0.5);
    await page.getByRole('img', { name: 'Skymap' }).waitFor();
    await page.getByRole('button', { name: 'Open the event' }).click();
    await view.reads(view.stat('Position')).toBe('5 of 5');
    await settled(page);
  });
});
