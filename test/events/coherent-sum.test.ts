import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { corpusPath, scratchFolder } from '../support/files';
import { describeNeeding } from '../support/needs';
import { boresight, boresightJson } from '../support/run';
import { changeChunk, simulated } from './stores';

describe('coherent-sum', () => {
  let run;
  beforeAll(async () => {
    run = await simulated('--events', 2, '--attitude', '--pol-angle', 35, '--theta-range', '105:115');
    changeChunk(run.path, 1, (bytes) => bytes.subarray(0, 1000));
  });

  it('finds the injected direction and polarisation, and the ground below', async () => {
    const out = join(scratchFolder(), 'sum.csv');
    const report = await boresightJson(
      'coherent-sum',
      run.path,
      '--event',
      1,
      '--pol',
      'h',
      '--heading-offset',
      45,
      '--out',
      out,
    );
    const [[phi, theta]] = run.truth;
    expect(Math.hypot(report.phi - phi, report.theta - theta)).toBeLessThan(0.5);
    expect(Math.abs(report.stokes.angle - 35)).toBeLessThan(3 * report.stokes.angleError);
    expect(report.stokes.angleError).toBeLessThan(2);

    const [[heading], [altitude]] = [await run.read('heading'), await run.read('altitude')];
    expect(Math.cos(((heading + 45 - phi - report.ground.bearing) * Math.PI) / 180)).toBeGreaterThan(0.9999);
    const overFlatGround = altitude / Math.sin(((theta - 90) * Math.PI) / 180);
    expect(report.ground.ellipsoid.distance / overFlatGround).toBeGreaterThan(1);
    expect(report.ground.ellipsoid.distance / overFlatGround).toBeLessThan(1.07);

    const [header, first] = readFileSync(out, 'utf8')
      .split('\n')
      .filter((line) => !line.startsWith('#'));
    expect(header).toMatch(/^time_ns,H_sum,V_sum,H_envelope,V_envelope,frequency_mhz,H_power_db/);
    expect(Number(first.split(',')[2])).toBeCloseTo(report.sums[1].waveform[0], 4);
  });

  it('finds nothing in a given direction where there is nothing', async () => {
    const away = [(run.truth[0][0] + 180) % 360, 90];
    const { sums, stokes, pointing } = await boresightJson(
      'coherent-sum',
      run.path,
      '--event',
      1,
      '--direction',
      away,
    );
    expect(Math.max(...sums.map(({ snr }) => snr))).toBeLessThan(5);
    expect([stokes, pointing]).toEqual([null, null]);
  });

  it('disperses a sharp pulse when given a response that it never passed', async () => {
    const response = join(scratchFolder(), 'response.csv');
    writeFileSync(response, 'frequency_mhz,group_delay_ns\n300,30\n450,25\n600,20\n900,10\n1200,0\n');
    const sum = async (...args) =>
      (await boresightJson('coherent-sum', run.path, '--event', 1, ...args)).sums[0];
    expect((await sum('--response', response)).peakEnvelope).toBeLessThan(0.6 * (await sum()).peakEnvelope);
  });

  it.each([
    [[], 2, /Name one with --event/],
    [['--event', 9], 1, /has no event 9/],
    [['--event', 2], 1, /waveform/],
  ])('explains why it cannot run with %j', async (args, status, message) => {
    expect(await boresight('coherent-sum', run.path, ...args)).toMatchObject({
      status,
      stderr: expect.stringMatching(message),
    });
  });
});

describeNeeding(['corpus'], 'coherent-sum on ANITA-4', () => {
  it("has the shape of the collaboration's own sum", async () => {
    const [folder, store] = [corpusPath('pulse/anita4'), join(scratchFolder(), 'anita.zarr')];
    const tables = [
      '--geometry',
      join(folder, 'channels.csv'),
      '--start-times',
      join(folder, 'board-offsets.csv'),
    ];
    await boresightJson('import', folder, ...tables, '--out', store);
    const { sums, stokes } = await boresightJson(
      'coherent-sum',
      store,
      '--event',
      45684620,
      '--no-remove-carriers',
    );
    const rows = readFileSync(join(folder, 'csw45684620.waveform'), 'utf8')
      .trim()
      .split('\n')
      .map((line) => line.trim().split(/\s+/).map(Number))
      .filter(([ns]) => Number.isFinite(ns));
    const [{ axis, waveform, peakTimeNs }] = sums;
    const [theirPeakNs] = rows.reduce((best, row) => (row[1] > best[1] ? row : best));
    const pulse = rows.filter(([ns]) => Math.abs(ns - theirPeakNs) < 15);
    const match = (shiftNs) => {
      const ours = pulse.map(([ns]) => {
        const at = (ns + shiftNs - axis.firstNs) / axis.stepNs;
        return (1 - (at % 1)) * waveform[Math.floor(at)] + (at % 1) * waveform[Math.floor(at) + 1];
      });
      const product = pulse.reduce((sum, row, at) => sum + row[1] * ours[at], 0);
      return product / Math.hypot(...ours) / Math.hypot(...pulse.map((row) => row[1]));
    };
    const best = Math.max(
      ...Array.from({ length: 400 }, (_, at) => match(peakTimeNs - theirPeakNs - 10 + at / 20)),
    );
    expect(best).toBeGreaterThan(0.995);
    // A cosmic ray's pulse over Antarctica is linear, and nearly horizontal.
    expect(stokes.linearFraction).toBeGreaterThan(0.9);
    expect(Math.abs(stokes.angle)).toBeLessThan(25);
  });
});
