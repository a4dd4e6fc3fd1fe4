// From a gain table of 27 antennas to a .position.zarr, as a whole process.
import { join } from 'node:path';
import { scratchFolder, unpack } from '../test/support/files';
import { measureCommand, median, requireAll } from './support/measure';
import { figure, target } from './support/report';

requireAll('corpus');

/** extract_locit and locit of astrohack 0.9.1 on this table and kind of machine. Stated, not run here. */
const ASTROHACK_CPU_SECONDS = 8.3;

async function measure(name) {
  const table = unpack(`locit/${name}/${name}.cal.tar.gz`);
  const runs = [];
  while (runs.length < 5)
    runs.push(await measureCommand('locit', table, '--out', join(scratchFolder(), 'a.position.zarr')));
  const of = (key) => median(runs.map((run) => run[key]));
  return { cpuSeconds: of('cpuSeconds'), wallSeconds: of('wallSeconds'), peakMegabytes: of('peakMegabytes') };
}

const small = await measure('vla_small');
target('vla_small, gain table to .position.zarr', small.cpuSeconds, {
  atMost: ASTROHACK_CPU_SECONDS / 10,
  unit: 'CPU s',
});
figure('Its wall time', small.wallSeconds, 's');
figure('Its peak memory', small.peakMegabytes, 'MB');
figure('vla_wrap, where 15 antennas need a search', (await measure('vla_wrap')).cpuSeconds, 'CPU s');
