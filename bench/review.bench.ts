// Reviewing a million results: what the screen waits for, through `serve`, and then the screen itself.
import { join } from 'node:path';
import { randomStream } from '@/science/simulation/random';
import { madeUpScan } from '../test/scan/support';
import { scratchFolder } from '../test/support/files';
import { settled, withScreen } from '../test/support/screen';
import { connectTo, startServer } from '../test/support/server';
import { median, requireAll } from './support/measure';
import { figure, target } from './support/report';

const ROWS = 1_000_000;
const PLOTS = [
  { x: 'phi', y: 'theta' },
  { x: 'time', y: 'phi' },
  { x: 'peak' },
  { x: 'snr' },
  { x: 'residual' },
];

requireAll('chromium');
const random = randomStream(1, 0);
const path = await madeUpScan(join(scratchFolder(), 'million.zarr'), ROWS, {
  run: (row) => Math.floor(row / 1e5),
  time: (row) => 1.7e9 + row / 20,
  pol: (row) => (row % 2 ? 'V' : 'H'),
  detected: () => 1,
  phi: () => random.uniform(0, 360),
  theta: () => 100 + 8 * random.normal(),
  phiError: () => random.uniform(0.03, 0.5),
  thetaError: () => random.uniform(0.03, 0.5),
  peak: () => 0.4 + 0.1 * random.normal(),
  snr: () => 10 * Math.exp(0.5 * random.normal()),
  residual: () => 0.1 * Math.hypot(random.normal(), random.normal()),
});

/** The median time of an action over some cases. */
async function milliseconds(cases, action) {
  const times = [];
  for (const each of cases) {
    const startedMs = performance.now();
    await action(each);
    times.push(performance.now() - startedMs);
  }
  return median(times);
}

const server = await startServer([path]);
try {
  const session = await connectTo(server.url);
  let revision;
  async function call(name, request) {
    const { ok, value, problem } = await session.call(name, { path, revision, ...request });
    if (!ok) throw new Error(problem.message);
    return value;
  }
  const page = (query, first = 0) => call('scan.page', { ...query, first, count: 128 });
  const open = async () => ({ revision } = await call('scan.open', {}));
  const sort = { column: 'snr', descending: true };
  const sortBy = (column) => page({ sort: { column, descending: true } });
  const filter = (min) => {
    const query = { sort, where: [{ column: 'phi', min, max: 300 }] };
    return Promise.all([page(query), ...PLOTS.map((plot) => call('scan.plot', { ...query, ...plot }))]);
  };
  target('opening', await milliseconds([0], open), { atMost: 3000, unit: 'ms' });
  target('sorting', await milliseconds(['phi', 'theta', 'peak', 'residual', 'snr'], sortBy), {
    atMost: 300,
    unit: 'ms',
  });
  const pageAt = (first) => page({ sort }, first);
  target('a page', await milliseconds([1e5, 3e5, 5e5, 7e5, 9e5], pageAt), { atMost: 16, unit: 'ms' });
  target('a filter, with five plots', await milliseconds([10, 20, 30, 40, 50], filter), {
    atMost: 200,
    unit: 'ms',
  });
  session.close();
} finally {
  await server.stop();
}

await withScreen([path], async (page) => {
  await page.getByLabel('Selected', { exact: true }).getByText('1,000,000 of').waitFor();
  await page.getByRole('button', { name: 'Add a filter' }).click();
  await page.getByRole('menuitem', { name: 'Azimuth φ', exact: true }).click();
  await settled(page);
  async function retype(min) {
    await page.getByLabel('Azimuth φ from').fill(String(min));
    await page.keyboard.press('Enter');
    await settled(page);
  }
  figure('a filter, until drawn without a GPU', await milliseconds([10, 20, 30, 40, 50], retype), 'ms');
});
