import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { beforeAll, expect, it } from 'vitest';
import { openGroup } from '@/formats/zarr';
import { separationDeg } from '@/science/geometry/vectors';
import { corpusPath, scratchFolder, unpack } from '../support/files';
import { describeNeeding } from '../support/needs';
import { boresightJson } from '../support/run';

function expectedByEvent(folder) {
  const text = readFileSync(corpusPath('pulse', folder, 'expected.csv'), 'utf8');
  const { data } = Papa.parse(text, { header: true, dynamicTyping: true, skipEmptyLines: true });
  return new Map(data.map((row) => [row.event, row]));
}

const missDeg = ({ phi, theta }, phiDeg, thetaDeg) =>
  phi === null ? Infinity : separationDeg({ phiDeg: phi, thetaDeg: theta }, { phiDeg, thetaDeg });
const scan = async (...args) => (await boresightJson('scan', ...args)).results;

describeNeeding(['corpus'], 'the simulated ring', () => {
  it("is mapped within 1 % of SciPy's peak at every node", async () => {
    const out = join(scratchFolder(), 'maps.zarr');
    await boresightJson(
      'skymap',
      unpack('pulse/simulated/ring.zarr.tar.gz'),
      '--method',
      'plain',
      '--out',
      out,
    );
    const stores = [out, unpack('pulse/simulated/ring-maps.zarr.tar.gz')];
    const [ours, theirs] = await Promise.all(
      stores.map(async (store) => (await openGroup(store)).array('sum')),
    );
    expect(ours.dimensionNames).toEqual(theirs.dimensionNames);
    for (const place of [0, 1, 2].flatMap((event) => [
      [event, 0],
      [event, 1],
    ])) {
      const [{ data: mine }, { data: expected }] = [await ours.read(place), await theirs.read(place)];
      const peak = expected.reduce((most, node) => Math.max(most, node));
      expect(expected.every((node, at) => Math.abs(mine[at] - node) < 0.01 * peak)).toBe(true);
    }
  });

  it('is pointed within 0.3°, and within four of the stated errors', async () => {
    const results = await scan(unpack('pulse/simulated/ring.zarr.tar.gz'));
    expect(results.map(({ event, pol }) => event + pol)).toEqual([
      '1000H',
      '1000V',
      '1003H',
      '1003V',
      '1006H',
      '1006V',
    ]);
    for (const result of results) {
      const miss = missDeg(result, result.sourcePhi, result.sourceTheta);
      expect(miss).toBeLessThan(Math.min(0.3, 4 * Math.hypot(result.phiError, result.thetaError)));
    }
  });
});

describeNeeding(['corpus'], "RNO-G's pulser", () => {
  const store = join(scratchFolder(), 'run.zarr');
  const deep = [store, '--channels', '0,1,2,3,9,10'];
  const worstMissDeg = (results, model) => {
    const expected = expectedByEvent('rnog');
    const pulses = results.filter(({ event }) => expected.get(event).has_pulse);
    expect(pulses.length).toBeGreaterThanOrEqual(results.length - 1);
    return Math.max(
      ...pulses.map((result) =>
        missDeg(
          result,
          expected.get(result.event)[`${model}_phi_deg`],
          expected.get(result.event)[`${model}_theta_deg`],
        ),
      ),
    );
  };

  beforeAll(async () => {
    const geometry = corpusPath('pulse/rnog/station21-channels.csv');
    await boresightJson(
      'import',
      corpusPath('pulse/rnog/station21_run476_63events.root'),
      '--geometry',
      geometry,
      '--refractive-index',
      1.74,
      '--out',
      store,
    );
  });

  it('is found within 0.3° by the plain method, as a plane wave and as a sphere', async () => {
    const fine = [...deep, '--method', 'plain', '--theta-range', '80:95', '--upsample', 8];
    const plane = await scan(...fine, '--phi-range', '200:220', '--step', 0.1);
    expect(plane).toHaveLength(63);
    expect(worstMissDeg(plane, 'plane')).toBeLessThan(0.3);
    const sphere = await scan(
      ...fine,
      '--phi-range',
      '177:183',
      '--step',
      0.05,
      '--distance',
      33.69,
      '--origin',
      '0,0,-93.865',
    );
    expect(worstMissDeg(sphere, 'sphere')).toBeLessThan(0.3);
  });

  it('is found within 0.5° by the refined method, which gives event 203 no direction', async () => {
    const results = await scan(...deep, '--phi-range', '121:300');
    expect(worstMissDeg(results, 'plane')).toBeLessThan(0.5);
    expect(results.filter(({ detected, ambiguous }) => !detected || ambiguous)).toMatchObject([
      { event: 203, phi: null },
    ]);
  });

  it('has its mirror flagged when the whole sky is searched', async () => {
    const results = await scan(...deep, '--events', '1:60');
    expect(results.length).toBeGreaterThan(4);
    for (const { ambiguous, phi, nextPeaks } of results) {
      expect(ambiguous).toBe(true);
      expect([phi, nextPeaks[0].phi].map(Math.round).sort((a, b) => a - b)).toEqual([31, 210]);
    }
  });
});

describeNeeding(['corpus'], "ANITA-4's events", () => {
  const folder = scratchFolder();
  const importAs = async (name, ...more) => {
    await boresightJson(
      'import',
      corpusPath('pulse/anita4'),
      '--geometry',
      corpusPath('pulse/anita4/channels.csv'),
      '--out',
      join(folder, name),
      ...more,
    );
  };
  const within = (results, limitDeg) => {
    const expected = expectedByEvent('anita4');
    return results.filter(
      (result) =>
        missDeg(
          result,
          expected.get(result.event).map_phi_deg,
          90 - expected.get(result.event).map_elevation_deg,
        ) <= limitDeg,
    );
  };

  beforeAll(() => importAs('timed.zarr', '--start-times', corpusPath('pulse/anita4/board-offsets.csv')));

  it('are all within 1° by the plain method', async () => {
    expect(
      within(
        await scan(join(folder, 'timed.zarr'), '--pol', 'H', '--method', 'plain', '--combine', 'mean'),
        1,
      ),
    ).toHaveLength(16);
  });

  it('are within 1° by the refined method, all but one at most', async () => {
    const results = await scan(join(folder, 'timed.zarr'), '--pol', 'H');
    expect(within(results, 1).length).toBeGreaterThanOrEqual(15);
    expect(results.filter(({ ambiguous }) => ambiguous)).toEqual([]);
    // Its carriers were filtered out before publication; the narrow passband near 200 MHz is none.
    expect(results.find(({ event }) => event === 45684620).carriersMhz).toEqual([]);
  });

  it("are seldom given a confident direction without the boards' start times", async () => {
    await importAs('untimed.zarr');
    const results = await scan(join(folder, 'untimed.zarr'), '--pol', 'H');
    expect(results.filter(({ detected, ambiguous }) => detected && !ambiguous).length).toBeLessThanOrEqual(1);
  });
});
