import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { applyCalibrations } from '@/datasets/calibration/apply';
import { openEvents } from '@/datasets/events/open';
import { loadGeometry } from '@/datasets/geometry';
import { openArray } from '@/formats/zarr';
import { scratchFolder } from '../support/files';
import { describeNeeding } from '../support/needs';
import { boresight, boresightJson, runPython } from '../support/run';
import { score, truthOf } from './score';
import { simulateRun } from './small-run';

const folder = scratchFolder();
const at = (name) => join(folder, name);
const [events, stored] = [at('run.zarr'), at('run.calibration.zarr')];
let report;

beforeAll(async () => {
  await simulateRun(events, '--mislabelled', 0.06, '--dead-channels', 'a3H');
  report = await boresightJson('calibrate', events, '--out', stored);
});

async function refusal(status, ...args) {
  const result = await boresight('calibrate', ...args);
  expect(result).toMatchObject({ status, stdout: '' });
  return result.stderr;
}

describe('calibrate', () => {
  it('fits H and V apart, and lists what it left out', async () => {
    expect(report.fits.map(({ name }) => name)).toEqual(['H', 'V']);
    const truth = await truthOf(events);
    for (const pol of 'HV') {
      const isOwn = (_, index) => report.channels[index].pol === pol;
      expect(score(report.channels.filter(isOwn), truth.filter(isOwn)).rmsMm).toBeLessThan(1);
    }
    expect(report.rejected.channels).toEqual([{ channel: 'a3H', status: 'dead' }]);
    expect(report.rejected.events.length).toBeGreaterThan(0);
    expect(report.channels.find(({ channel }) => channel === 'a3H')).toMatchObject({
      positionError: null,
      delayError: null,
    });
  });

  it('fits a calibration again without its events, as it would with them', async () => {
    const options = ['--exclude-antennas', 'A5', '--exclude-events', '4', '--pol', 'v', '--fix', 'a0'];
    const direct = await boresightJson('calibrate', events, ...options);
    const again = await boresightJson('calibrate', stored, ...options);
    expect(again.channels).toEqual(direct.channels);
    expect(again.channels).toHaveLength(8);
    expect(again.rejected.events).toContainEqual({ event: '1/4', status: 'excluded' });
  });

  it('joins runs, and leaves out an event that cannot be read', async () => {
    cpSync(events, at('copy.zarr'), { recursive: true });
    const chunks = at('copy.zarr/waveform/c/0');
    const chunk = readdirSync(chunks, { recursive: true, withFileTypes: true }).find((entry) =>
      entry.isFile(),
    );
    writeFileSync(join(chunk.parentPath, chunk.name), 'cut');
    const both = await boresightJson('calibrate', events, at('copy.zarr'), '--pol', 'V');
    expect(both.events.selected).toBe(80);
    expect(both.rejected.events).toContainEqual({ event: '1/1#2', status: 'damaged' });
  });

  it('names the cause when it cannot answer, and writes nothing', async () => {
    cpSync(events, at('blind.zarr'), { recursive: true });
    await (await openArray(at('blind.zarr/source_phi'), { mode: 'update' })).write(null, NaN);
    expect(await refusal(1, at('blind.zarr'))).toMatch(/blind\.zarr has no known source.*--source-direction/);
    expect(await refusal(1, events, '--events', '0:2', '--out', at('few.zarr'))).toMatch(/too few events/);
    expect(await refusal(1, events, '--method', 'plain', '--min-correlation', 0.999)).toMatch(
      /no pair correlates above 0\.999/,
    );
    expect(readdirSync(folder).filter((name) => name.startsWith('few'))).toEqual([]);
  });

  it('refuses wrong usage', async () => {
    expect(await refusal(2, events, '--fix', 'nobody')).toMatch(/no antenna or channel nobody/);
    expect(await refusal(2, events, events)).toMatch(/given twice/);
    expect(await refusal(2, stored, '--source-direction', '1,2')).toMatch(
      /--source-direction cannot be used/,
    );
    expect(await refusal(2, events, '--prior', '-1')).toMatch(/length in metres/);
  });
});

describe('a stored calibration', () => {
  it('makes a skymap point better', async () => {
    const missDeg = async (...options) => {
      const { results } = await boresightJson('skymap', events, '--pol', 'V', '--events', '0:5', ...options);
      const used = results.filter(
        ({ event }) => !report.rejected.events.some((bad) => bad.event === `1/${event}`),
      );
      const { sourceThetaDeg } = await (await openEvents(events)).headers();
      return Math.hypot(...used.map(({ event, theta }) => theta - sourceThetaDeg[event - 1]));
    };
    expect(await missDeg('--calibration', stored)).toBeLessThan((await missDeg()) / 5);
  });

  it('is refused by another array, and accepted by its own in part or already calibrated', async () => {
    const { instrument } = await openEvents(events);
    const apply = (channels) => applyCalibrations('other.zarr', { ...instrument, channels }, [stored]);
    const moved = instrument.channels.map((channel) => ({
      ...channel,
      positionM: channel.positionM.map((part) => part * 1.05),
    }));
    await expect(apply(moved)).rejects.toThrow(
      /made for another array .* other\.zarr: channel a0H has positions/,
    );
    await expect(
      apply(instrument.channels.map((channel) => ({ ...channel, label: `x${channel.label}` }))),
    ).rejects.toThrow(/none of the channels/);
    const part = await apply(instrument.channels.slice(2, 4).reverse());
    expect(part.channels[0].positionM).toEqual(report.channels[3].position);
    expect(await apply(part.channels)).toEqual(part);
  });

  it('exports a geometry that reads back', async () => {
    await boresightJson('export-calibration', stored, '--out', at('geometry.csv'));
    const { channels, warnings } = await loadGeometry(at('geometry.csv'));
    expect(warnings).toEqual([]);
    expect(channels).toEqual(
      (await applyCalibrations(events, (await openEvents(events)).instrument, [stored])).channels,
    );
  });

  it('exports measured and expected delays', async () => {
    await boresightJson('export-calibration', stored, '--table', 'delays', '--out', at('delays.csv'));
    const [header, ...rows] = readFileSync(at('delays.csv'), 'utf8')
      .trim()
      .split('\n')
      .map((line) => line.split(','));
    const used = rows.filter((row) => row.at(-1) === 'used');
    const rmsOff = (title) =>
      Math.sqrt(used.reduce((sum, row) => sum + (row[3] - row[header.indexOf(title)]) ** 2, 0) / used.length);
    expect(used).toHaveLength(report.events.used * (28 + 21));
    expect(rmsOff('expected_after_ns')).toBeLessThan(0.01);
    expect(rmsOff('expected_before_ns')).toBeGreaterThan(0.1);
  });

  it('is refused when a chunk is missing', async () => {
    cpSync(stored, at('cut.zarr'), { recursive: true });
    rmSync(at('cut.zarr/position/c'), { recursive: true });
    const { instrument } = await openEvents(events);
    await expect(applyCalibrations(events, instrument, [at('cut.zarr')])).rejects.toThrow(
      /"position" lacks a chunk/,
    );
    expect(existsSync(`${stored}.partial`)).toBe(false);
  });
});

describeNeeding(['python'], 'in Python', () => {
  it('xarray opens the store', async () => {
    const source =
      "import sys, json, xarray; print(json.dumps(xarray.open_zarr(sys.argv[1]).position.sel(channel='a1V').values.tolist()))";
    expect(await runPython(source, stored)).toEqual(report.channels[3].position);
  });

  it('--method plain gives what the published method gives in SciPy', async () => {
    const source = `
import sys, json, xarray
sys.dont_write_bytecode = True
sys.path.insert(0, 'bench/peers')
import calibrate_scipy as peer
run = peer.polarisation(xarray.open_zarr(sys.argv[1], chunks=None), 'V').isel(event=slice(12))
position, delays = peer.calibrate(run.assign(azimuth=run.delay * 0))
print(json.dumps([position.tolist(), delays]))`;
    await simulateRun(at('clean.zarr'), '--delay-error', 0);
    const [positions, delays] = await runPython(source, at('clean.zarr'));
    const plain = await boresightJson(
      'calibrate',
      at('clean.zarr'),
      '--method',
      'plain',
      '--pol',
      'V',
      '--events',
      '1:12',
    );
    expect(plain.fits[0].timings).toBe(delays);
    plain.channels.forEach(({ position }, index) =>
      position.forEach((part, axis) => expect(part).toBeCloseTo(positions[index][axis], 4)),
    );
  });
});
