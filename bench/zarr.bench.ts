// Decoding against zarr-python, a store of 10,000 nodes in the window, and how `copy` grows.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createGroup, openArray } from '@/formats/zarr';
import { scratchFolder } from '../test/support/files';
import { withScreen } from '../test/support/screen';
import { measureCommand, median, requireAll, runPeer } from './support/measure';
import { figure, target } from './support/report';

const NODES = 10_000;

requireAll('python', 'chromium');
const folder = scratchFolder();
const waveforms = join(folder, 'waveforms.zarr');

async function speedOf(array, read) {
  const speeds = [];
  for (let round = 0; round < 5; round++) {
    const started = process.cpuUsage();
    await read();
    const { user, system } = process.cpuUsage(started);
    speeds.push((2 * array.size) / (user + system));
  }
  return median(speeds);
}

async function decoding() {
  const sum = await runPeer('zarr_decode.py', 'write', waveforms);
  for (const codec of ['zstd', 'blosc-lz4', 'none']) {
    const array = await openArray(join(waveforms, codec));
    if ((await array.read()).data.reduce((all, value) => all + Math.abs(value), 0) !== sum)
      throw new Error(`${codec} was misread.`);
    const peer = await runPeer('zarr_decode.py', 'read', join(waveforms, codec));
    const reads = {
      whole: () => array.read(),
      async byEvent() {
        for (let event = 0; event < array.shape[0]; event++) await array.read([event]);
      },
    };
    for (const [name, read] of Object.entries(reads)) {
      const speed = await speedOf(array, read);
      const title = `${codec}, ${name}: ${speed.toFixed(0)} against zarr-python's ${peer[name].toFixed(0)} MB per CPU second`;
      if (codec === 'none') figure(title, speed / peer[name]);
      else target(title, speed / peer[name], { atLeast: 0.5 });
    }
  }
}

async function manyNodes() {
  const path = join(folder, 'many.zarr');
  await (await createGroup(path)).createArray('a0', { shape: [10], dtype: 'int16' });
  const metadata = readFileSync(join(path, 'a0/zarr.json'));
  for (let at = 1; at < NODES; at++) {
    mkdirSync(join(path, `a${at}`));
    writeFileSync(join(path, `a${at}/zarr.json`), metadata);
  }
  figure('zarr tree of 10,000 nodes', (await measureCommand('zarr', 'tree', path)).cpuSeconds, 'CPU s');
  await withScreen([path], async (page) => {
    await page.getByRole('treeitem', { name: 'a1', exact: true }).waitFor();
    await page.evaluate(() => {
      globalThis.longestMs = 0;
      const note = (list) =>
        (globalThis.longestMs = Math.max(
          globalThis.longestMs,
          ...list.getEntries().map(({ duration }) => duration),
        ));
      new PerformanceObserver(note).observe({ type: 'longtask', buffered: true });
    });
    figure('from loading the page to its tree', (await page.evaluate(() => performance.now())) / 1000, 's');
    await page.getByRole('tree').press('End');
    await page.getByRole('grid', { name: 'Values' }).waitFor();
    target('longest pause of the window', await page.evaluate(() => globalThis.longestMs), {
      atMost: 250,
      unit: 'ms',
    });
  });
}

async function growth() {
  const copy = (events) => {
    const select = `[${Array.from({ length: events }, (_, at) => at % 128).join()}]`;
    return measureCommand(
      'zarr',
      'copy',
      waveforms,
      'zstd',
      '--select',
      select,
      '--codec',
      'none',
      '--out',
      join(folder, `copy${events}`),
    );
  };
  const [usual, large] = [await copy(128), await copy(1280)];
  figure('copy of 50 MB', usual.cpuSeconds, 'CPU s');
  target('copy of 500 MB', large.cpuSeconds, { atMost: 10 * usual.cpuSeconds, unit: 'CPU s' });
  target('its peak memory', large.peakMegabytes, { atMost: 500, unit: 'MB' });
}

await decoding();
await manyNodes();
await growth();
