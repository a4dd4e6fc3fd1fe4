// Accuracy of the default method on fresh seeds. `npm run bench -- pointing 100` uses fewer events.
import { randomInt } from 'node:crypto';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PULSE_SHAPES } from '@/api/simulation/options';
import { differenceDeg, separationDeg } from '@/science/geometry/vectors';
import { scratchFolder } from '../test/support/files';
import { boresightJson } from '../test/support/run';
import { cramerRaoBoundDeg } from './support/cramer-rao';
import { figure, target } from './support/report';

const EVENTS = Number(process.argv[2] ?? 500);
const folder = scratchFolder();
let seed = randomInt(1e9);
console.log(`${EVENTS} events a case, from seed ${seed}`);

async function point(...simulation) {
  const store = join(folder, 'case.zarr');
  await boresightJson(
    'simulate',
    '--events',
    EVENTS,
    '--pol',
    'V',
    '--seed',
    seed++,
    '--out',
    store,
    ...simulation,
  );
  const { results } = await boresightJson('scan', store);
  rmSync(store, { recursive: true });
  return results;
}

const truthOf = ({ sourcePhi, sourceTheta }) => ({ phiDeg: sourcePhi, thetaDeg: sourceTheta });
const missDeg = (result) =>
  result.detected ? separationDeg({ phiDeg: result.phi, thetaDeg: result.theta }, truthOf(result)) : Infinity;
const percent = (results, holds) => (100 * results.filter(holds).length) / results.length;

function checkFound(name, results, atLeast) {
  target(
    `${name}, detected within 2°`,
    percent(results, (result) => missDeg(result) < 2),
    { atLeast, unit: '%' },
  );
}

function checkErrors(name, results) {
  const range = { atLeast: 55, atMost: 80, unit: '%' };
  const inPhi = ({ detected, phi, sourcePhi, phiError }) =>
    detected && Math.abs(differenceDeg(phi, sourcePhi)) < phiError;
  const inTheta = ({ detected, theta, sourceTheta, thetaError }) =>
    detected && Math.abs(theta - sourceTheta) < thetaError;
  target(`${name}, phi within one sigma`, percent(results, inPhi), range);
  target(`${name}, theta within one sigma`, percent(results, inTheta), range);
}

for (const shape of PULSE_SHAPES) {
  const at = (snr, ...more) => point('--pulse', shape, '--snr', snr, ...more);
  const strong = await at(10);
  const rmsDeg = Math.sqrt(strong.reduce((sum, result) => sum + missDeg(result) ** 2, 0) / strong.length);
  const boundDeg = cramerRaoBoundDeg(shape, 10, strong.map(truthOf));
  figure(`${shape}, SNR 10, rms error`, rmsDeg, 'degrees');
  figure(`${shape}, SNR 10, Cramér-Rao bound`, boundDeg, 'degrees');
  target(`${shape}, SNR 10, error over bound`, rmsDeg / boundDeg, { atMost: 2 });
  checkErrors(`${shape}, SNR 10`, strong);
  checkErrors(`${shape}, SNR 4`, await at(4));
  checkFound(`${shape}, SNR 3`, await at(3), 95);
  checkFound(`${shape}, SNR 2`, await at(2), 60);
  checkFound(`${shape}, SNR 6 beside a carrier`, await at(6, '--carrier', 4), 90);
}

const OTHER_ARRAYS = {
  'two strings': ['0,0,0', '0,0,1', '0,0,2', '0,0,3', '-5,9,0.7', '-5,9,1.7'],
  'eight scattered antennas': [
    '0,0,0',
    '3.1,0.4,1',
    '-1,2.7,-0.5',
    '0.5,-2.2,2.4',
    '-2.6,-1,0.7',
    '1.7,2,-1.9',
    '0.2,0.9,3',
    '-1.4,-2.5,-2',
  ],
};

async function checkFalse(name, ...simulation) {
  const results = await point('--snr', 0, ...simulation);
  target(
    `${name}, detected`,
    percent(results, ({ detected }) => detected),
    { atMost: 2, unit: '%' },
  );
}

await checkFalse('noise alone');
await checkFalse('a carrier alone', '--carrier', 4);
for (const [name, positions] of Object.entries(OTHER_ARRAYS)) {
  const geometry = join(folder, 'geometry.csv');
  writeFileSync(
    geometry,
    ['channel,pol,x_m,y_m,z_m', ...positions.map((xyz, at) => `${at},V,${xyz}`)].join('\n'),
  );
  await checkFalse(`noise alone on ${name}`, '--geometry', geometry);
}
