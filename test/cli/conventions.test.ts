// What scripts rely on in every command, through the built command line.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { scratchFolder } from '../support/files';
import { describeNeeding } from '../support/needs';
import { boresight, boresightJson, runPython } from '../support/run';

const folder = scratchFolder();
const path = (name) => join(folder, name);
const failure = (status, message) => ({ status, stdout: '', stderr: expect.stringMatching(message) });

function table(name, ...lines) {
  writeFileSync(path(name), lines.join('\n'));
  return path(name);
}

describeNeeding(['python'], "a user's own events", () => {
  const importing = (name) => ['import', path(name), '--geometry', path('array.csv'), '--sample-rate', 3];
  let truth;

  beforeAll(async () => {
    truth = await runPython(readFileSync('test/cli/user_events.py', 'utf8'), folder);
  });

  it('are scanned past a cut chunk, a channel of NaN and one of zeros', async () => {
    const { results } = await boresightJson('scan', path('flawed.zarr'), '--workers', 1);
    expect(results).toHaveLength(12);
    expect(results[2]).toMatchObject({
      run: 7,
      event: 3,
      phi: null,
      problem: expect.stringMatching(/damaged/),
    });
    for (const [at, { phi, theta, pol, leftOut }] of results.entries()) {
      if (at === 2) continue;
      expect(Math.hypot(phi - truth.phi[at], theta - truth.theta)).toBeLessThan(1);
      expect([pol, leftOut.map(({ channel }) => channel)]).toEqual([null, ['101', '102']]);
    }
  });

  it('give their cable delays from a source on the globe', async () => {
    const source = ['--source-geodetic', truth.pulser.join()];
    const { channels } = await boresightJson('calibrate', path('cables.zarr'), ...source, '--fit', 'delay');
    expect(channels.map(({ delay }) => delay)).toEqual(truth.delay.map((ns) => expect.closeTo(ns, 2)));
  });

  it('are not said to have no pulse when no direction explains it', async () => {
    const out = path('miswired-scan.zarr');
    const { results, counts } = await boresightJson('scan', path('miswired.zarr'), '--out', out);
    const unexplained = results.filter(({ detected }) => !detected).length;
    expect(unexplained).toBeGreaterThan(0);
    expect(counts).toMatchObject({ 'no direction': unexplained, 'no pulse': 0 });
    const { stdout } = await boresight('review', out);
    expect(stdout).toContain(`${unexplained} no direction`);
  });

  it('are chosen by --event among those that the other options leave', async () => {
    const skymap = (...options) => ['skymap', path('runs.zarr'), '--event', ...options];
    expect(await boresight(...skymap(2))).toMatchObject(failure(2, /7\/2, 8\/2/));
    expect((await boresightJson(...skymap(2, '--trigger', 'SOFT'))).results).toMatchObject([
      { run: 8, event: 2 },
    ]);
    expect(await boresight(...skymap('7/2', '--trigger', 'soft'))).toMatchObject(
      failure(1, /leave out event 7\/2/),
    );
  });

  it.each([
    ['import', () => [...importing('events.npy'), '--out', path('imported.zarr'), '--overwrite']],
    ...['skymap', 'scan', 'quality'].map((name) => [name, () => [name, path('known.zarr')]]),
    ['calibrate', () => ['calibrate', path('known.zarr'), '--fit', 'delay']],
  ])('%s warns of sources that cover no selected event', async (_, command) => {
    const withRowFor = (event) => {
      const sources = table(
        'sources.csv',
        'run,event,phi,theta',
        `7,${event},${truth.phi[event - 1]},${truth.theta}`,
      );
      return boresight(...command(), '--events', '1:5', '--sources', sources, '--workers', 1);
    };
    const warning = /sources\.csv covers none/;
    expect(await withRowFor(6)).toMatchObject({ status: 0, stderr: expect.stringMatching(warning) });
    expect(await withRowFor(5)).toMatchObject({ status: 0, stderr: expect.not.stringMatching(warning) });
  });

  it('are not blamed on the options when there are none', async () => {
    expect(await boresight('scan', path('empty.zarr'))).toMatchObject(
      failure(1, /empty\.zarr holds no events/),
    );
  });

  it('are not imported into a store that could not be opened', async () => {
    const ended = await boresight(...importing('short.npy'), '--out', path('short.zarr'));
    expect(ended).toMatchObject(failure(1, /short\.npy has events of 8 channels by 4 samples/));
    expect(existsSync(path('short.zarr'))).toBe(false);
  });
});

it('limits the pairs that are formed, and not the channels that form them', async () => {
  const rows = Array.from(
    { length: 1500 },
    (_, at) => `c${at},${at % 10},${(at % 70) / 7},${at / 150},${at % 360}`,
  );
  const geometry = table('many.csv', 'channel,x_m,y_m,z_m,azimuth_deg', ...rows);
  const simulate = [
    'simulate',
    '--geometry',
    geometry,
    '--events',
    1,
    '--out',
    path('many.zarr'),
    '--samples',
  ];
  expect(await boresight(...simulate, 2 ** 14)).toMatchObject(failure(1, /1500 channels by 16384 samples/));
  await boresightJson(...simulate, 64);
  const paired = (name, separationDeg) =>
    boresight(name, path('many.zarr'), '--method', 'plain', '--max-pair-separation', separationDeg);
  for (const name of ['skymap', 'calibrate'])
    expect(await paired(name, 180)).toMatchObject(failure(1, /many\.zarr form more pairs than the limit/));
  expect(await paired('skymap', 0)).toMatchObject({ status: 0 });
});
