// Decoding against zarr-python, a store of 10,000 nodes in the window, and how `copy` grows.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createGroup } from '@/formats/zarr';
import { scratchFolder } from '../test/support/files';
import { jsonFrom, runProgram } from '../test/support/run';
import { withScreen } from '../test/support/screen';
import { measureCommand, requireAll, runPeer } from './support/measure';
import { figure, target } from './support/report';

const NODES = 10_000;

requireAll('python', 'chromium');
const folder = scratchFolder();
const waveforms = join(folder, 'waveforms.zarr');

async function decoding() {
  const sum = await runPeer('zarr_decode.py', 'write', waveforms);
  for (const codec of ['zstd', 'blosc-lz4', 'none']) {
    const path = join(waveforms, codec);
    const ours = jsonFrom(await runProgram(process.execPath, ['bench/support/zarr-reader.mjs', path]));
    if (ours.sum !== sum) throw new Error(`${codec} was misread.`);
    for (const [name, theirs] of Object.entries(await runPeer('zarr_decode.py', 'read', path))) {
      const title = `${codec}, ${name}: ${ours[name].toFixed(0)} against zarr-python's ${theirs.toFixed(0)} MB per CPU second`;
      if (codec === 'none') figure(title, ours[name] / theirs);
      else target(title, ours[name] / theirs, { atLeast: 0.5 });
    }
  }
}

/** The CPU time of the longest task on the page's own thread, which other load on the machine does not lengthen. */
async function longestTaskMs(page, drive) {
  const browser = page.context().browser();
  await browser.startTracing(page, { categories: ['toplevel'] });
  await drive();
  const { traceEvents } = JSON.parse(await browser.stopTracing());
  const pages = new Set(
    traceEvents.filter(({ args }) => args?.name === 'CrRendererMain').map(({ pid, tid }) => `${pid} ${tid}`),
  );
  const tasks = traceEvents.filter(({ pid, tid, tdur }) => tdur && pages.has(`${pid} ${tid}`));
  if (tasks.length === 0) throw new Error('The trace holds no tasks of the page.');
  return tasks.reduce((most, { tdur }) => Math.max(most, tdur), 0) / 1000;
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
    const pauseMs = await longestTaskMs(page, async () => {
      await page.getByRole('treeitem', { name: 'a1', exact: true }).waitFor();
      await page.getByRole('tree').press('End');
      await page.getByRole('grid', { name: 'Values' }).waitFor();
    });
    target('longest pause of the window', pauseMs, { atMost: 250, unit: 'CPU ms' });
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
