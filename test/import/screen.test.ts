import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { corpusPath, scratchFolder } from '../support/files';
import { steeredMachine } from '../support/machine';
import { describeNeeding } from '../support/needs';
import { boresightJson } from '../support/run';
import { openScreen, screenshots } from '../support/screen';
import { eventPacket, HORN_CHANNELS } from './packet-writer';
import { counts, fileOf, mapFile, readStore } from './support';

describeNeeding(['chromium', 'corpus'], 'the import and quality views', () => {
  const folder = scratchFolder();
  const rnog = fileOf('pulser.root', readFileSync(corpusPath('pulse/rnog/pulser_data_21.root')), folder);
  const geometry = fileOf(
    'survey.csv',
    readFileSync(corpusPath('pulse/rnog/station21-channels.csv')),
    folder,
  );
  const machine = steeredMachine();
  let screen;
  let page;
  const show = (...paths) =>
    page
      .goto(screen.server.url + paths.map((path) => `&open=${encodeURIComponent(path)}`).join(''))
      .then(() => page.reload());
  const importButton = () => page.getByRole('main').getByRole('button', { name: 'Import', exact: true });

  beforeAll(async () => {
    screen = await openScreen([folder], { ...machine.options, open: [rnog, geometry] });
    page = screen.page;
  });
  afterAll(() => screen.close());

  it('recognises a dropped geometry, takes a correction, remembers it and leads to a skymap', async () => {
    await page.getByRole('list', { name: 'Dropped files' }).getByText('Geometry').waitFor();
    await page.getByLabel('Channels imported').getByText('24 of 24').waitFor();
    await screenshots(page, 'import');
    await page.getByLabel('Unit of cable_delay_ns').selectOption('ps');
    await page.getByRole('gridcell', { name: '0.71', exact: true }).first().waitFor();
    await show(rnog, geometry);
    await page.getByRole('gridcell', { name: '0.71', exact: true }).first().waitFor();
    await page.getByLabel('Refractive index').fill('ice');
    await importButton().click();
    await page.getByLabel('Refractive index').and(page.locator(':focus:invalid')).fill('1.74');
    await page.keyboard.press('Tab');
    await importButton().click();
    await page.getByRole('region', { name: 'Skymap' }).waitFor();
    const { channels, events } = await readStore(join(folder, 'pulser.zarr'));
    expect([channels[0].delayNs, events.instrument.refractiveIndex]).toEqual([
      expect.closeTo(0.7144661),
      1.74,
    ]);
  });

  it('asks PUEO files for a map, shows the first event early, and can be cancelled', async () => {
    const waveforms = Array.from({ length: 224 }, (_, channel) =>
      Int16Array.from({ length: 1024 }, (_, at) => counts(0, channel, at)),
    );
    const packets = fileOf(
      'long.wfs.gz',
      Buffer.concat(Array(4000).fill(gzipSync(eventPacket({ event: 1, waveforms })))),
      folder,
    );
    const map = fileOf('map.csv', readFileSync(mapFile(HORN_CHANNELS.slice(0, 24))), folder);
    await show(packets);
    await page.getByRole('button', { name: 'PUEO preset' }).click();
    await page.getByText('PUEO files need a channel map').waitFor();
    await page.getByRole('grid', { name: 'Channels of the geometry' }).waitFor();
    await screenshots(page, 'import-pueo');
    expect(await importButton().isDisabled()).toBe(true);
    await page.getByLabel('Channel map').fill(map);
    await page.keyboard.press('Tab');
    await machine.hold('import.step', () => importButton().click(), { passing: 1 });
    await page.getByRole('region', { name: 'Skymap' }).waitFor();
    expect(existsSync(join(folder, 'long.zarr'))).toBe(false);
    await page.getByRole('navigation').getByRole('button', { name: 'Import', exact: true }).click();
    await page.getByRole('button', { name: 'Cancel' }).click();
    await page.getByText('Cancelling').waitFor();
    machine.set();
    await page.getByText('Cancelled.').waitFor();
    expect(existsSync(join(folder, 'long.zarr.partial'))).toBe(false);
  });

  it('stays open over a warning that only reading every event gives', async () => {
    await show(rnog, fileOf('pulser-again.root', readFileSync(rnog), folder), geometry);
    await page.getByLabel('Channels imported').getByText('24 of 24').waitFor();
    await page.getByRole('textbox', { name: 'Output' }).fill(join(folder, 'twice.zarr'));
    await page.keyboard.press('Tab');
    await importButton().click();
    await page
      .getByRole('navigation')
      .getByRole('button', { name: /\.zarr Events/ })
      .waitFor();
    await page.locator('main:visible', { hasText: 'Both were stored' }).waitFor();
  });

  it("lists a run's faulty channels first", async () => {
    const run = join(folder, 'run.zarr');
    await boresightJson(
      'simulate',
      '--events',
      12,
      '--samples',
      256,
      '--dead-channels',
      '205V',
      '--carrier',
      1,
      '--out',
      run,
    );
    await show(run);
    await page.getByRole('tab', { name: 'Quality' }).click();
    await page
      .getByRole('grid', { name: 'Channel quality' })
      .getByRole('row')
      .nth(1)
      .getByText('dead')
      .waitFor();
    await screenshots(page, 'quality');
    expect(await page.getByLabel('Channels with findings').textContent()).toBe('1 of 192');
  });
});
