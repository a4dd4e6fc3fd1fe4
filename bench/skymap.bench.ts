// The cost of a map by each method, beside the two Python peers on the same store.
import { boresightJson } from '../test/support/run';
import { requireAll, runPeer } from './support/measure';
import { figure, target } from './support/report';
import { pueoStore, scanSecondsPerMap } from './support/scan-cost';

requireAll('python');
const store = await pueoStore();

const scipy = await runPeer('skymap_scipy.py', store, 5);
const numba = await runPeer('skymap_numba.py', store, 50);
const plain = await scanSecondsPerMap(store, '--method', 'plain');
const refined = await scanSecondsPerMap(store);
const besideCarrier = await scanSecondsPerMap(await pueoStore('--snr', 6, '--carrier', 4));

const { results } = await boresightJson('scan', store, '--method', 'plain', '--events', '1:5');
const misses = scipy.results.map(({ event, pol, sum }) => {
  const ours = results.find((result) => result.event === event && result.pol === pol);
  return Math.abs(ours.sum / sum - 1);
});

figure('SciPy', 1000 * scipy.cpuSecondsPerMap, 'ms per map');
figure('Numba', 1000 * numba.cpuSecondsPerMap, 'ms per map');
figure('plain', 1000 * plain, 'ms per map');
figure('refined', 1000 * refined, 'ms per map');
figure('refined, beside a carrier', 1000 * besideCarrier, 'ms per map');
target("plain's peak against SciPy's", 100 * Math.max(...misses), { atMost: 1, unit: '%' });
target('plain over SciPy', scipy.cpuSecondsPerMap / plain, { atLeast: 40, unit: 'times' });
target('plain over Numba', numba.cpuSecondsPerMap / plain, { atLeast: 2, unit: 'times' });
target('refined over SciPy', scipy.cpuSecondsPerMap / refined, { atLeast: 20, unit: 'times' });
