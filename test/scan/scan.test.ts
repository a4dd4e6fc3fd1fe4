import { cpSync, existsSync, readdirSync, readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import Papa from 'papaparse';
import { beforeAll, describe, expect, it } from 'vitest';
import { scratchFolder } from '../support/files';
import { describeNeeding } from '../support/needs';
import { boresight, boresightJson, runPython } from '../support/run';
import { contentsOf, QUICK, smallRun, started } from './support';

const folder = scratchFolder();
const at = (name) => join(folder, name);
const runs = [at('a.zarr'), at('b.zarr')];
let results;

beforeAll(async () => {
  await smallRun(runs[0], '--events', 7, '--run', 4, '--attitude');
  await smallRun(runs[1], '--events', 4, '--run', 9, '--seed', 2, '--pol', 'V');
  ({ results } = await boresightJson('scan', ...runs, ...QUICK, '--out', at('whole.zarr')));
});

describe('scan', () => {
  it('gives the results of many runs in input order, H before V', () => {
    const first = [1, 2, 3, 4, 5, 6, 7].flatMap((event) => [`4/${event}H`, `4/${event}V`]);
    const names = results.map(({ run, event, pol }) => `${run}/${event}${pol}`);
    expect(names).toEqual([...first, '9/1V', '9/2V', '9/3V', '9/4V']);
  });

  it('gives what skymap gives for each event', async () => {
    const mapped = await boresightJson('skymap', runs[0], ...QUICK);
    expect(results.slice(0, 14)).toMatchObject(mapped.results);
  });

  it('measures the residual along the great circle to the known source', () => {
    const [sin, cos] = [Math.sin, Math.cos].map((of) => (degrees) => of((degrees * Math.PI) / 180));
    for (const { phi, theta, sourcePhi, sourceTheta, residual } of results) {
      const cosine = cos(theta) * cos(sourceTheta) + sin(theta) * sin(sourceTheta) * cos(phi - sourcePhi);
      expect(cos(residual)).toBeCloseTo(cosine, 10);
    }
  });

  it('writes the same results as CSV', async () => {
    const { stdout } = await boresight('scan', ...runs, ...QUICK, '--out', at('whole.csv'));
    expect(stdout).toContain('Scanned 11 events: 18 mapped.');
    const { data } = Papa.parse(readFileSync(at('whole.csv'), 'utf8'), {
      header: true,
      skipEmptyLines: true,
    });
    expect(data.map(({ time, pol, phi, snr }) => [time, pol, Number(phi), snr])).toEqual(
      results.map(({ time, pol, phi }) => [time, pol, phi, '']),
    );
  });

  it('records a damaged event and goes on', async () => {
    cpSync(runs[1], at('cut.zarr'), { recursive: true });
    truncateSync(at('cut.zarr/waveform/c/1/0/0'), 100);
    const { status, stdout, stderr } = await boresight('scan', at('cut.zarr'), ...QUICK, '--json');
    const found = JSON.parse(stdout).results;
    expect([status, found.map(({ phi }) => phi)]).toEqual([
      0,
      [results[14].phi, null, results[16].phi, results[17].phi],
    ]);
    expect(found[1].problem).toContain('waveform');
    expect(stderr).toContain('1 result could not be made');
  });

  it('passes over a run in which nothing is selected, but not all runs', async () => {
    const some = await boresightJson('scan', ...runs, ...QUICK, '--events', '6:9');
    expect(some.results).toEqual(results.slice(10, 14));
    const none = await boresight('scan', ...runs, ...QUICK, '--events', '60:90', '--json');
    expect(none).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining('leave no event') });
  });

  it.each([
    [['--shard', '3/3'], 'from 0 to N - 1'],
    [['--partition', 'main'], '--partition needs --slurm'],
    [[runs[0]], 'named twice'],
    [['--out', join(runs[0], 'scan.zarr')], 'overlaps the input'],
  ])('refuses %j', async (flags, complaint) => {
    const refusal = await boresight('scan', runs[0], ...QUICK, ...flags);
    expect(refusal).toMatchObject({ status: 2, stderr: expect.stringContaining(complaint) });
  });
});

describe('shares', () => {
  const shares = [0, 1, 2].map((index) => at(`share-${index}.zarr`));
  let shared;

  beforeAll(async () => {
    const scanShare = (out, index) =>
      boresightJson('scan', ...runs, ...QUICK, '--shard', `${index}/3`, '--out', out);
    shared = await Promise.all(shares.map(scanShare));
  });

  it('divide the events evenly, across the ends of runs', () => {
    expect(shared.map(({ events }) => events)).toEqual([3, 4, 4]);
    expect(shared.flatMap((share) => share.results)).toEqual(results);
  });

  it('merge, named in any order, into the bytes of one scan', async () => {
    await boresightJson('merge-scans', ...[...shares].reverse(), '--out', at('merged.zarr'));
    expect(contentsOf(at('merged.zarr'))).toEqual(contentsOf(at('whole.zarr')));
  });

  it.each([
    ['merge-scans', () => shares],
    ['review', () => [at('whole.zarr'), '--where', 'run=4']],
  ])(
    '%s, killed at random moments as it replaces a store, gives the same when run again',
    async (name, args) => {
      const out = at(`${name}-out.zarr`);
      const command = [name, ...args(), '--out', out, '--overwrite', '--workers', 1];
      await boresightJson(...command);
      const before = contentsOf(out);
      for (const delayMs of fc.sample(fc.noBias(fc.integer({ min: 0, max: 250 })), 2)) {
        const { child, ended } = started(...command);
        const isWriting = () =>
          existsSync(`${out}.partial.lock`) &&
          readFileSync(`${out}.partial.lock`, 'utf8').startsWith(`${child.pid} `);
        while (child.exitCode === null && !isWriting()) await sleep(2);
        await sleep(delayMs);
        child.kill('SIGKILL');
        await ended;
        expect(contentsOf(existsSync(out) ? out : `${out}.replaced`)).toMatchObject(before);
      }
      await boresightJson(...command);
      expect(contentsOf(out)).toEqual(before);
      expect(readdirSync(folder).filter((entry) => entry.startsWith(name))).toEqual([`${name}-out.zarr`]);
    },
  );

  it('may be empty', async () => {
    const flags = [runs[1], ...QUICK, '--events', 1];
    const pair = [at('empty.zarr'), at('single.zarr')];
    await Promise.all(
      pair.map((out, index) => boresightJson('scan', ...flags, '--shard', `${index}/2`, '--out', out)),
    );
    expect(await boresightJson('review', pair[0])).toMatchObject({ results: [], total: 0 });
    expect(await boresightJson('merge-scans', ...pair, '--out', at('one.zarr'))).toMatchObject({ rows: 1 });
  });

  it('do not merge with one missing, doubled or of another scan', async () => {
    await boresightJson(
      'scan',
      ...runs,
      ...QUICK,
      '--upsample',
      2,
      '--shard',
      '2/3',
      '--out',
      at('other.zarr'),
    );
    const complaint = async (...named) =>
      (await boresight('merge-scans', ...named, '--out', at('no.zarr'))).stderr;
    expect(await complaint(shares[0], shares[2])).toContain('1/3 is not among them');
    expect(await complaint(...shares, shares[1])).toContain('are both share 1/3');
    expect(await complaint(shares[0], shares[1], at('other.zarr'))).toContain('shares of different scans');
  });
});

describeNeeding(['python'], 'a scan store', () => {
  it('opens in xarray with the same values', async () => {
    const source = `
import json, sys, xarray
scan = xarray.open_zarr(sys.argv[1], chunks=None)
print(json.dumps({'phi': scan.phi.values.tolist(), 'pol': scan.pol.values.tolist(), 'event': scan.event.values.tolist(),
  'time': str(scan.time.values[0].astype('datetime64[s]')), 'judged': int(scan.detected.count()), 'units': scan.phi_error.units}))`;
    const column = (name) => results.map((result) => result[name]);
    expect(await runPython(source, at('whole.zarr'))).toEqual({
      phi: column('phi'),
      pol: column('pol'),
      event: column('event'),
      time: results[0].time.slice(0, 19),
      judged: 0,
      units: 'degree',
    });
  });
});
