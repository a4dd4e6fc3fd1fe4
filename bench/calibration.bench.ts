// Accuracy and CPU time of `calibrate` on simulated pulser runs. `--no-peer` leaves out SciPy, which takes minutes.
import { join } from 'node:path';
import { score, truthOf } from '../test/calibration/score';
import { scratchFolder } from '../test/support/files';
import { boresightJson } from '../test/support/run';
import { measureCommand, median, requireAll, runPeer } from './support/measure';
import { figure, target } from './support/report';

const withPeer = !process.argv.includes('--no-peer');
if (withPeer) requireAll('python');

const RUN = ['--pol', 'V', '--events', 150, '--theta-range', '80:125', '--position-error', 0.015];
const SPOILT = ['--delay-error', 0.05, '--mislabelled', 0.03];
const CASES = [
  { name: 'positions only', simulate: ['--snr', 60], calibrate: ['--fit', 'position'], atMostMm: 1.2 },
  {
    name: 'delay errors and mislabelled events',
    simulate: ['--snr', 60, ...SPOILT],
    calibrate: [],
    atMostMm: 2.5,
  },
  { name: 'the same at SNR 25', simulate: ['--snr', 25, ...SPOILT], calibrate: [], atMostMm: 6 },
];

const folder = scratchFolder();
const runs = [];
for (const [at, { name, simulate, calibrate, atMostMm }] of CASES.entries()) {
  const store = join(folder, `${at}.zarr`);
  await boresightJson('simulate', ...RUN, ...simulate, '--seed', at + 1, '--out', store);
  const truth = await truthOf(store);
  const { json, cpuSeconds } = await measureCommand('calibrate', store, ...calibrate);
  const { rmsMm, withinSigma } = score(json.channels, truth);
  target(`${name}: rms 3-D error`, rmsMm, { atMost: atMostMm, unit: 'mm' });
  target(`${name}: errors within one sigma`, 100 * withinSigma, { atLeast: 55, atMost: 80, unit: '%' });
  const { before, after } = json.fits[0].pointingErrorDeg;
  figure(`${name}: held-out pointing error before`, before, '°');
  figure(`${name}: held-out pointing error after`, after, '°');
  runs.push({ store, truth, cpuSeconds });
}

const [{ store, truth }] = runs;
const cpuSeconds = median(runs.map((run) => run.cpuSeconds));
figure('CPU time of the whole process, median of the three', cpuSeconds, 's');
const plain = await measureCommand('calibrate', store, '--method', 'plain');
figure('--method plain, positions only: rms 3-D error', score(plain.json.channels, truth).rmsMm, 'mm');
figure('--method plain: CPU time', plain.cpuSeconds, 's');

if (withPeer) {
  const peer = await runPeer('calibrate_scipy.py', store);
  figure('SciPy peer, positions only: rms 3-D error', score(peer.channels, truth).rmsMm, 'mm');
  figure('SciPy peer: CPU time, without starting Python', peer.cpuSeconds, 's');
  const apartM = plain.json.channels.flatMap(({ position }, at) =>
    position.map((part, axis) => Math.abs(part - peer.channels[at].position[axis])),
  );
  target('--method plain against the peer: largest difference', 1000 * Math.max(...apartM), {
    atMost: 1,
    unit: 'mm',
  });
  target('less CPU time than the peer', peer.cpuSeconds / cpuSeconds, { atLeast: 50, unit: 'times' });
}
