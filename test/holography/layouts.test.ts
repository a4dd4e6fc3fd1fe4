// MeasurementSets made with python-casacore, in other layouts than the corpus has, against their injected beam.
import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { beamKeys, readBeam } from '@/datasets/holography/read-holog';
import { describeNeeding } from '../support/needs';
import { call, extract, makeMeasurementSets, outPath, readJson } from './support';

const WIDTH_RAD = 1e-3;
const FACTORS = { XX: [1, 0], XY: [0.1, 0.2], YX: [-0.3, 0.05], YY: [0.9, 0] };
const BOTH = ['ea01', 'ea04'];

/** The largest difference of any cell from the injected beam at the sample's own (l, m). */
async function worstError(store) {
  let worst = 0;
  for (const key of await beamKeys(store)) {
    const { vis, lm, pols, frequenciesHz } = await readBeam(store, key);
    for (let cell = 0; cell < vis.length / 2; cell++) {
      const sample = Math.floor(cell / (pols.length * frequenciesHz.length));
      const [l, m] = [lm[2 * sample] / WIDTH_RAD, lm[2 * sample + 1] / WIDTH_RAD];
      const [re, im] = FACTORS[pols[cell % pols.length]];
      const [cos, sin] = [Math.cos(l / 2), Math.sin(l / 2)].map(
        (part) => part * Math.exp(-(l * l + m * m) / 2),
      );
      worst = Math.max(
        worst,
        Math.hypot(vis[2 * cell] - (re * cos - im * sin), vis[2 * cell + 1] - (re * sin + im * cos)),
      );
    }
  }
  return worst;
}

const firstBeam = async ({ path }) => readBeam(path, (await beamKeys(path))[0]);
const attributesOf = ({ path }) => readJson(path, 'ddi_0/map_0/ant_ea02/.zattrs');
const dictionaryOf = async (path, options = {}) =>
  (await call('plan', { path, ...options })).dictionary.ddi_0;

const LAYOUTS = {
  plain: {},
  standard: { storage: 'standard', channels: [3, 1, 5], swap_antennas: true },
  column: { storage: 'column', channels: [70], corr_types: [9, 12] },
  shuffled: { order: 'shuffled', channels: [2, 4], swap_antennas: true, weight_spectrum: 'undefined' },
  reordered: { corr_types: [9, 12, 10, 11], optional_columns: false },
  partly: { storage: 'standard', channels: [2, 4], weight_spectrum: 'partly' },
  north: { azimuth: 0 },
};

describeNeeding(['python'], 'other MeasurementSets', () => {
  let ms;
  beforeAll(async () => {
    ms = await makeMeasurementSets({
      ...LAYOUTS,
      spectrum: { weight_spectrum: 'filled' },
      nan: { nan_rows: [0] },
      flagged: { flag_all: true },
      oldVla: { wobble: [0, 3] },
      stowed: { astray: [3] },
      blind: { no_pointing: [0, 3] },
      missed: { scans: 4, maps: { 1: [0, 1, 2, 3], 2: [0, 2, 3] } },
      alternating: { maps: { 1: [0], 2: [1] } },
      stepped: { side: 3, scans: 9, dwell: 2, maps: { 1: [0, 1, 2, 3, 4, 5, 6, 7, 8] } },
      gap: { pointing_gap: [1, 5, 20] },
      dwelling: { dwell: 3 },
      wide: { channels: [768, 768], side: 16 },
      names: { names: ['ea01', '../../up', 'EA01', 'a:b'] },
    });
  });

  it.each(Object.keys(LAYOUTS))('%s: every cell is the injected beam', async (name) => {
    const { path, beams, warnings } = await extract(ms[name]);
    const channels = LAYOUTS[name].channels ?? [3];
    expect(beams).toMatchObject(
      channels.flatMap((count, ddi) =>
        ['ea02', 'ea03'].map((antenna) => ({ ddi, antenna, channels: count, samples: 64, references: BOTH })),
      ),
    );
    expect(await worstError(path)).toBeLessThan(1e-6);
    expect(new Set((await firstBeam({ path })).weight)).toEqual(new Set([4]));
    expect(warnings).toEqual([]);
  });

  it('suggests the same grid without POINTING_OFFSET', async () => {
    // Seven steps of 5e-4 rad, in cells of 0.85 × 20 mm / 25 m.
    for (const name of ['plain', 'reordered'])
      expect(attributesOf(await extract(ms[name])).summary.beam['grid size']).toEqual([6, 6]);
  });

  it('averages azimuth across north', async () => {
    const { summary, parallactic_samples: angles } = attributesOf(await extract(ms.north));
    expect(Math.cos(summary.general['az el info'].mean[0])).toBeCloseTo(1, 5);
    // North of the zenith and above the pole, the dish's up points south.
    for (const angle of angles) expect(Math.cos(angle)).toBeCloseTo(-1, 3);
  });

  it('weights by WEIGHT_SPECTRUM unless told not to', async () => {
    const firstHands = async (options) =>
      (await firstBeam(await extract(ms.spectrum, options))).weight.filter(
        (_, at) => at < 12 && at % 4 === 0,
      );
    expect([...(await firstHands({}))]).toEqual([2, 4, 6]);
    expect([...(await firstHands({ weightSpectrum: false }))]).toEqual([4, 4, 4]);
    expect([...(await firstHands({ compat: 'astrohack' }))]).toEqual([8, 8, 8]);
  });

  it('leaves out an unflagged NaN, and says so', async () => {
    const result = await extract(ms.nan);
    expect(await worstError(result.path)).toBeLessThan(1e-6);
    expect((await firstBeam(result)).weight[0]).toBe(2);
    expect(result.warnings).toEqual([expect.stringMatching(/^12 unflagged values/)]);
  });

  it('writes nothing when everything is flagged', async () => {
    const out = outPath();
    await expect(extract(ms.flagged, { out })).rejects.toThrow(/no baseline .* has unflagged data/);
    expect(readdirSync(dirname(out))).toEqual(['out.point.zarr']);
  });

  it('asks for the references of old VLA data, and remembers them in the pointing file', async () => {
    await expect(extract(ms.oldVla)).rejects.toThrow(/name them with --references/);
    const { path: pointName } = await call('extractPointing', {
      path: ms.oldVla,
      out: outPath('a.point.zarr'),
      references: ['EA01', 'ea04'],
    });
    expect(await dictionaryOf(ms.oldVla, { pointName })).toEqual({
      map_0: { scans: [1, 2], ant: { ea02: BOTH, ea03: BOTH } },
    });
    expect(await worstError((await extract(ms.oldVla, { references: BOTH })).path)).toBeLessThan(1e-6);
  });

  it('warns of a reference that points elsewhere', async () => {
    expect((await call('plan', { path: ms.stowed })).warnings).toEqual([
      expect.stringMatching(/^The reference ea04 is off the source in scan 1, 2,/),
    ]);
    expect((await call('plan', { path: ms.stowed, excludeAntennas: ['ea04'] })).warnings).toEqual([]);
  });

  it('uses references without pointing only when they are named', async () => {
    await expect(extract(ms.blind)).rejects.toThrow(/no pointing for ea01, ea04: .* --references/);
    expect(await worstError((await extract(ms.blind, { references: BOTH })).path)).toBeLessThan(1e-6);
  });

  it('keeps one map when an antenna misses a scan, and never uses it as a reference', async () => {
    expect(await dictionaryOf(ms.missed)).toEqual({
      map_0: { scans: [1, 2, 3, 4], ant: { ea02: BOTH, ea03: BOTH } },
    });
    expect(Object.keys(await dictionaryOf(ms.missed, { compat: 'astrohack' }))).toHaveLength(3);
  });

  it('sees a raster in which each point is a scan', async () => {
    expect(await dictionaryOf(ms.stepped)).toEqual({
      map_0: { scans: [1, 2, 3, 4, 5, 6, 7, 8, 9], ant: { ea02: ['ea01', 'ea03', 'ea04'] } },
    });
  });

  it('warns of an antenna without map_0, and gives it one on request', async () => {
    expect((await extract(ms.alternating)).warnings).toEqual([expect.stringMatching(/here ea03\..*--map 1/)]);
    expect(await extract(ms.alternating, { map: 1 })).toMatchObject({
      warnings: [],
      beams: [{ map: 0, antenna: 'ea03' }],
    });
  });

  it('drops the samples in a long gap of the pointing', async () => {
    const { path, beams, warnings } = await extract(ms.gap);
    expect(beams.map(({ samples }) => samples)).toEqual([48, 64]);
    expect(await worstError(path)).toBeLessThan(1e-6);
    expect(warnings).toEqual([expect.stringMatching(/^16 samples of ea02/)]);
    expect(readJson(path, '.zattrs').boresight_warnings).toEqual(warnings);
  });

  it('smooths whole integrations, afresh in each scan', async () => {
    const result = await extract(ms.dwelling, { timeSmoothingInterval: 3 });
    const { time, weight } = await firstBeam(result);
    expect([...time].map((now) => now - 5.2e9)).toEqual(
      Array.from({ length: 64 }, (_, point) => 3 * point + 1 + (point < 32 ? 0 : 20)),
    );
    expect(new Set(weight)).toEqual(new Set([12]));
    expect(await worstError(result.path)).toBeLessThan(1e-6);
    expect(result.warnings).toEqual([]);
    expect((await extract(ms.dwelling, { timeSmoothingInterval: 9 })).warnings).toContainEqual(
      expect.stringMatching(/blurs the beam/),
    );
  });

  it('takes a Gaussian mean of the pointing on request', async () => {
    const { lm } = await firstBeam(await extract(ms.dwelling, { pointingInterpolationMethod: 'gaussian' }));
    // The third integration is the last at its point: samples 0.75 s and 1.25 s on are a step further.
    const weight = (seconds) => Math.exp(-8 * Math.LN2 * seconds ** 2);
    const share = (weight(0.75) + weight(1.25)) / (2 * (weight(0.25) + weight(0.75) + weight(1.25)));
    expect(lm[4]).toBeCloseTo((-3.5 + share) * 5e-4, 9);
  });

  it('divides a map by antenna to fit a memory limit, with the same result', async () => {
    const whole = await call('memory', { path: ms.wide });
    const maxMemory = whole.megabytesPerWorker - 10;
    expect(whole).toMatchObject({ units: 2, workers: 2, outputMegabytes: 73 });
    expect(await call('memory', { path: ms.wide, maxMemory })).toMatchObject({ units: 4, workers: 1 });
    const [divided, undivided] = [await extract(ms.wide, { maxMemory }), await extract(ms.wide)];
    expect([divided.workers, undivided.workers]).toEqual([1, 2]);
    const key = { ddi: 1, map: 0, antenna: 'ea03' };
    const bytesOf = async ({ path }) => Buffer.from((await readBeam(path, key)).vis.buffer);
    expect((await bytesOf(divided)).equals(await bytesOf(undivided))).toBe(true);
    await expect(extract(ms.wide, { maxMemory: 50 })).rejects.toThrow(/--max-memory allows 50 MB/);
  });

  it('keeps awkward antenna names inside the store', async () => {
    const { path, pointPath } = await extract(ms.names);
    expect(readdirSync(dirname(path))).toEqual(['out.holog.zarr', 'out.point.zarr']);
    expect(readdirSync(join(path, 'ddi_0/map_0'))).toEqual([
      '.zattrs',
      '.zgroup',
      'ant_.._.._up',
      'ant_EA01-2',
    ]);
    expect(readdirSync(pointPath)).toContain('ant_a_b');
  });
});
