import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { beforeAll, describe, expect, it } from 'vitest';
import { scratchFolder } from '../support/files';
import { describeNeeding } from '../support/needs';
import { boresight, boresightJson, runPython } from '../support/run';

const folder = scratchFolder();
const store = join(folder, 'run.zarr');
const SOURCE = ['--phi-range', '2:2', '--theta-range', '104:104'];

beforeAll(() =>
  boresightJson(
    'simulate',
    '--events',
    3,
    '--samples',
    256,
    ...SOURCE,
    '--dead-channels',
    '301v',
    '--out',
    store,
  ),
);

function damagedCopy(name, damage) {
  const copy = join(folder, name);
  cpSync(store, copy, { recursive: true });
  damage(copy);
  return copy;
}

describe('simulate', () => {
  it('makes the same events from the same seed with any number of workers, and others from another', async () => {
    const chunkOf = async (name, ...more) => {
      await boresightJson('simulate', '--events', 30, '--samples', 256, '--out', join(folder, name), ...more);
      return readFileSync(join(folder, name, 'waveform/c/29/0/0'));
    };
    const first = await chunkOf('a.zarr', '--workers', 1);
    expect(first.equals(await chunkOf('b.zarr', '--workers', 2))).toBe(true);
    expect(first.equals(await chunkOf('c.zarr', '--seed', 2))).toBe(false);
  });

  it('labels the preset as nominal', async () => {
    expect(await boresightJson('info', store)).toMatchObject({
      kind: 'events',
      events: 3,
      channels: 192,
      geometry: 'pueo (nominal)',
    });
  });
});

describe('skymap', () => {
  it('gives H before V, with the fields that scripts rely on', async () => {
    const { results } = await boresightJson(
      'skymap',
      store,
      '--event',
      '1/2',
      '--method',
      'plain',
      '--phi-range',
      '350:10',
    );
    const common = {
      run: 1,
      event: 2,
      detected: null,
      phiError: null,
      thetaError: null,
      ambiguous: false,
      problem: null,
    };
    expect(results).toMatchObject([
      { ...common, pol: 'H', leftOut: [] },
      { ...common, pol: 'V', leftOut: [{ channel: '301V', reason: 'dead' }] },
    ]);
    expect(results[0].time).toMatch(/^2026-01-01T12:00:01\.\d{6}Z$/);
    expect(Math.max(Math.abs(results[0].phi - 2), Math.abs(results[0].theta - 104))).toBeLessThanOrEqual(1);
  });

  it('writes a table with a row per node, and a picture whose brightest colour is at the source', async () => {
    const [table, picture] = [join(folder, 'map.csv'), join(folder, 'map.png')];
    const one = ['skymap', store, '--event', 1, '--pol', 'v'];
    await boresightJson(
      ...one,
      '--phi-range',
      '358:6',
      '--theta-range',
      '100:108',
      '--step',
      2,
      '--out',
      table,
    );
    const rows = readFileSync(table, 'utf8')
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => line.split(','));
    expect(rows).toHaveLength(25);
    expect(rows.sort((a, b) => b[5] - a[5])[0].slice(0, 5)).toEqual(['1', '1', 'V', '104', '2']);

    await boresightJson(...one, '--out', picture);
    const { data, width, channels } = decode(readFileSync(picture));
    // The plot opens at pixel (70, 40), with three pixels to a degree.
    const at = channels * ((40 + 3 * 104 + 1) * width + 70 + 3 * 2 + 1);
    expect([...data.subarray(at, at + 3)]).toEqual([253, 231, 37]);
  });

  it.each([
    ['an unknown event', () => [store, '--event', 99], 1, /run\.zarr.*99/],
    [
      'an empty folder',
      () => [damagedCopy('empty', (copy) => (rmSync(copy, { recursive: true }), mkdirSync(copy)))],
      1,
      /empty is not a Zarr store/,
    ],
    [
      'a missing array',
      () => [damagedCopy('lacking', (copy) => rmSync(join(copy, 'position'), { recursive: true }))],
      1,
      /lacking lacks the array "position"/,
    ],
    [
      'a cut chunk',
      () => [damagedCopy('cut', (copy) => truncateSync(join(copy, 'waveform/c/1/0/0'), 999)), '--event', 2],
      1,
      /cut.*waveform.*c\/1\/0\/0/,
    ],
    [
      'an absent chunk',
      () => [damagedCopy('absent', (copy) => rmSync(join(copy, 'waveform/c/1/0/0'))), '--event', 2],
      1,
      /Event 1\/2 of .*absent.*no data/,
    ],
    ['one channel', () => [store, '--channels', '101H'], 2, /form no pair/],
    ['a number that is none', () => [store, '--step', '0x10'], 2, /--step.*must be a number/],
    [
      'an output of no known kind',
      () => [store, '--out', join(folder, 'map.txt')],
      2,
      /\.zarr, \.png or \.csv/,
    ],
  ])('explains %s, with no stack trace', async (_, argsOf, status, message) => {
    const result = await boresight('skymap', ...argsOf(), '--json');
    expect(result).toMatchObject({ status, stdout: '' });
    expect(result.stderr).toMatch(message);
    expect(result.stderr).not.toMatch(/^\s+at /m);
    expect(existsSync(join(folder, 'map.txt'))).toBe(false);
  });
});

describeNeeding(['python'], 'xarray', () => {
  const OPEN = 'import json, sys, numpy as np, xarray as xr; d = xr.open_zarr(sys.argv[1], chunks=None)\n';

  it('opens a skymap store, led by only the dimensions that have several', async () => {
    const out = join(folder, 'maps.zarr');
    await boresightJson('skymap', store, '--event', 3, '--method', 'plain', '--out', out);
    const top =
      'v = d["sum"].sel(pol="V"); at = v.isel(v.argmax(...))\nprint(json.dumps([d["sum"].dims, float(at.phi), float(at.theta), int(d.event)]))';
    const [dimensions, phi, theta, event] = await runPython(OPEN + top, out);
    expect([dimensions, event]).toEqual([['pol', 'theta', 'phi'], 3]);
    expect(Math.max(Math.abs(phi - 2), Math.abs(theta - 104))).toBeLessThanOrEqual(1);
    expect(await boresightJson('info', out)).toMatchObject({ kind: 'skymap', maps: 2 });
  });

  it('finds in a simulation the stated noise, and the stated SNR on boresight', async () => {
    const out = join(folder, 'strong.zarr');
    await boresightJson(
      'simulate',
      '--events',
      1,
      '--snr',
      200,
      '--phi-range',
      '0:0',
      '--theta-range',
      '100:100',
      '--out',
      out,
    );
    const measure = `from scipy.signal import resample
w = d.waveform.isel(event=0)
print(json.dumps([float(w.where(d.sector == 13).std()), float(np.ptp(resample(w.sel(channel="201V").values, 8192)) / 2)]))`;
    const [noiseMv, halfPeakToPeakMv] = await runPython(OPEN + measure, out);
    expect(noiseMv / 20).toBeCloseTo(1, 1);
    expect(halfPeakToPeakMv / 20 / 200).toBeCloseTo(1, 1);
  });
});
