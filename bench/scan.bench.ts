// Scanning: memory against the length of the run, two workers against one, and the cost of the store.
// `npm run bench -- scan 1` takes one round instead of three.
import { join } from 'node:path';
import { scratchFolder } from '../test/support/files';
import { boresightJson } from '../test/support/run';
import { measureCommand, median } from './support/measure';
import { figure, target } from './support/report';

const [SHORT, LONG] = [500, 5000];
const REPEATS = Number(process.argv[2] ?? 3);

const folder = scratchFolder();

async function simulated(events) {
  const out = join(folder, `${events}.zarr`);
  await boresightJson('simulate', '--events', events, '--pol', 'V', '--seed', events, '--out', out);
  return out;
}

const scan = (run, workers) =>
  measureCommand('scan', run, '--workers', workers, '--out', join(folder, 'scan.zarr'), '--overwrite');

const [short, long] = [await simulated(SHORT), await simulated(LONG)];
const rounds = [];
for (let round = 0; round < REPEATS; round++) {
  const measured = { short: await scan(short, 2), two: await scan(long, 2), one: await scan(long, 1) };
  rounds.push({ ...measured, storeless: await measureCommand('scan', long, '--workers', 1) });
}
const typical = (name, quantity) => median(rounds.map((round) => round[name][quantity]));

console.log(`Default options, 96 channels of 1024 samples, whole commands; the median of ${REPEATS} rounds.`);
figure('one worker', LONG / typical('one', 'wallSeconds'), 'results per second');
figure('two workers', LONG / typical('two', 'wallSeconds'), 'results per second');
figure('CPU time per result', (1000 * typical('one', 'cpuSeconds')) / LONG, 'ms');
figure(
  'CPU time with a store over that without',
  typical('one', 'cpuSeconds') / typical('storeless', 'cpuSeconds'),
);
target('two workers over one', typical('one', 'wallSeconds') / typical('two', 'wallSeconds'), {
  atLeast: 1.7,
});

const [shortMegabytes, longMegabytes] = [typical('short', 'peakMegabytes'), typical('two', 'peakMegabytes')];
target(`peak memory, two workers, ${SHORT} events`, shortMegabytes, { atMost: 600, unit: 'MB' });
target(`peak memory, two workers, ${LONG} events`, longMegabytes, { atMost: 600, unit: 'MB' });
target('difference in peak memory', 100 * Math.abs(longMegabytes / shortMegabytes - 1), {
  atMost: 10,
  unit: '%',
});
