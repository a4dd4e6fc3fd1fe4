import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { corpusPath, scratchFolder } from '../support/files';
import { describeNeeding } from '../support/needs';
import { boresight, boresightJson } from '../support/run';

describeNeeding(['corpus'], 'BEACON, recorded pair delays', () => {
  const file = (name) => corpusPath('pulse/beacon', `${name}.csv`);
  const calibrate = (...options) =>
    boresightJson(
      'calibrate',
      '--delays',
      file('hpol-delays'),
      '--sources',
      file('pulser-sites'),
      '--geometry',
      file('hpol-survey'),
      '--fix',
      0,
      '--refractive-index',
      1.0003,
      ...options,
    );

  function expectPublished({ channels }, metres, ns) {
    const rows = readFileSync(file('hpol-published-fit'), 'utf8').trim().split('\n').slice(1);
    expect(channels).toHaveLength(4);
    for (const [at, x, y, z, delay] of rows.map((row) => row.split(',').map(Number))) {
      const { position } = channels[at];
      expect(Math.hypot(position[0] - x, position[1] - y, position[2] - z)).toBeLessThan(metres);
      expect(Math.abs(channels[at].delay - delay)).toBeLessThan(ns);
    }
  }

  it("gives the experiment's own fit", async () => {
    const report = await calibrate('--no-robust', '--prior', 'none');
    expectPublished(report, 1e-4, 1e-3);
    expect(report.fits[0].chiSquared.before).toBeCloseTo(5761, -1);
    expect(report.fits[0].chiSquared.after).toBeCloseTo(63.86, 1);
  });

  it('gives the same with the default prior and rejection', async () => {
    expectPublished(await calibrate(), 1e-3, 0.01);
  });
});

describeNeeding(['corpus'], 'RNO-G, recorded waveforms', () => {
  it('finds the 5 ns between the two strings, and refuses positions from the one pulser', async () => {
    const store = join(scratchFolder(), 'rnog.zarr');
    const file = (name) => corpusPath('pulse/rnog', name);
    await boresightJson(
      'import',
      file('pulser_data_21.root'),
      '--geometry',
      file('station21-channels.csv'),
      '--refractive-index',
      1.74,
      '--out',
      store,
    );
    const options = ['--channels', '0,1,2,3,9,10', '--source-position=-33.648,-0.802,-92.370', '--fix', 0];

    const { channels, rejected } = await boresightJson('calibrate', store, ...options, '--fit', 'delay');
    [0, 0.13, -0.11, 0, -4.98, -5.03].forEach((ns, at) =>
      expect(Math.abs(channels[at].change.delay - ns)).toBeLessThan(0.05),
    );
    expect(rejected.timings).toEqual([]);
    expect(await boresight('calibrate', store, ...options)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('single direction'),
    });
  });
});
