// `npm run bench -- holography [MEGABYTES]`. The large MeasurementSet is kept in .cache/ for the next run.
import { existsSync, mkdirSync, readFileSync, renameSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { removeScratchFolders, scratchFolder, unpack } from '../test/support/files';
import { runPython } from '../test/support/run';
import { measureCommand, median, requireAll } from './support/measure';
import { figure, target } from './support/report';

/** astrohack 0.9.1 on vla.ms: pointing, dictionary and extraction in one new process. Stated, not run here. */
const ASTROHACK_CPU_SECONDS = 18;
const [ANTENNAS, MAPPING, DDIS, CHANNELS, POLS, SIDE] = [14, 7, 2, 64, 4, 37];
const BYTES_PER_INTEGRATION = ((ANTENNAS * (ANTENNAS - 1)) / 2) * DDIS * CHANNELS * POLS * 8;

requireAll('corpus', 'python');

const extract = (ms, ...flags) =>
  measureCommand('extract-holog', ms, '--out', join(scratchFolder(), 'a.holog.zarr'), ...flags);

/** Seven of fourteen antennas map, so that 49 of the 91 baselines are used. */
async function largeMeasurementSet(dwell) {
  const path = resolve('.cache', `holography-${dwell}.ms`);
  if (existsSync(path)) return path;
  mkdirSync('.cache', { recursive: true });
  const spec = {
    path: `${path}.partial`,
    names: Array.from({ length: ANTENNAS }, (_, id) => `ea${String(id + 1).padStart(2, '0')}`),
    maps: Object.fromEntries(Array.from({ length: MAPPING }, (_, at) => [2 * at, [0, 1, 2, 3]])),
    scans: 4,
    side: SIDE,
    dwell,
    channels: Array(DDIS).fill(CHANNELS),
  };
  await runPython(readFileSync('test/holography/make_ms.py', 'utf8'), JSON.stringify([spec]));
  renameSync(spec.path, path);
  return path;
}

async function peakAndEstimate(name, ms, ...flags) {
  const run = await extract(ms, '--workers', 1, ...flags);
  const { json } = await measureCommand('holog-memory', ms, ...flags);
  figure(`${name}: output`, json.outputMegabytes, 'MB');
  figure(`${name}: peak memory`, run.peakMegabytes, 'MB');
  target(`${name}: holog-memory over the peak`, json.megabytesPerWorker / run.peakMegabytes, {
    atLeast: 0.75,
    atMost: 1.25,
  });
  removeScratchFolders();
  return run;
}

const vla = unpack('holography/vla/vla.ms.tar.gz');
const seconds = [];
for (let run = 0; run < 5; run++) seconds.push((await extract(vla)).cpuSeconds);
target('vla.ms, all three steps', median(seconds), { atMost: ASTROHACK_CPU_SECONDS / 20, unit: 'CPU s' });
await peakAndEstimate('vla.ms', vla);

const dwell = Math.max(
  1,
  Math.round((Number(process.argv[2] ?? 2000) * 1e6) / (BYTES_PER_INTEGRATION * SIDE ** 2)),
);
const megabytes = (dwell * SIDE ** 2 * BYTES_PER_INTEGRATION) / 1e6;
const large = await largeMeasurementSet(dwell);
figure('large: visibilities', megabytes, 'MB');
const whole = await peakAndEstimate('large', large);
target('large: speed', megabytes / whole.cpuSeconds, { atLeast: 200, unit: 'MB per CPU s' });
const parallel = await extract(large, '--workers', 2);
figure('large: wall time with one worker', whole.wallSeconds, 's');
figure('large: wall time with two workers', parallel.wallSeconds, 's');

// The same input, all of it read, for a small output: only the sums may differ.
const smoothed = await peakAndEstimate('large, smoothed', large, '--time-smoothing-interval', 100);
target('large, smoothed: peak memory', smoothed.peakMegabytes, { atMost: 250, unit: 'MB' });
