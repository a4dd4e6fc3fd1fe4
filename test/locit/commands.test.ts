import { existsSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parminator } from '@/api/locit/exports/corrections';
import { resultsTable } from '@/api/locit/exports/results-table';
import { readGainTable } from '@/datasets/locit/gain-table';
import { readGains, readPositions } from '@/workers/locit/stores';
import { scratchFolder, unpack } from '../support/files';
import { describeNeeding } from '../support/needs';
import { boresight, boresightJson, runPython } from '../support/run';
import { CASES, corpusText, expectedOf, gainsOf, solveAll, unpackCase } from './corpus';

/** The largest difference in each array and attribute of our store from astrohack's, as xarray reads them. */
const COMPARE = `
import glob, json, os, sys, numpy as np, xarray as xr
ours, theirs = sys.argv[1:]
worst = {}
def note(name, a, b):
    a, b = np.asarray(a, float), np.asarray(b, float)
    assert a.shape == b.shape, name
    worst[name] = max(worst.get(name, 0), float(np.abs(a - b).max(initial=0)))
for marker in sorted(glob.glob(theirs + '/**/.zgroup', recursive=True))[::5]:
    leaf = os.path.relpath(os.path.dirname(marker), theirs)
    a, b = (xr.open_zarr(os.path.join(root, leaf), consolidated=True, chunks=None) for root in (ours, theirs))
    assert set(b.attrs) <= set(a.attrs), leaf
    for name in b.variables:
        assert (a[name].dtype, a[name].dims) == (b[name].dtype, b[name].dims), name
        note(name, a[name], b[name])
    for name in {'frequency', 'bandwidth', 'position_fit', 'elevation_limit'} & set(b.attrs): note(name, a.attrs[name], b.attrs[name])
for hidden in glob.glob(theirs + '/.[lpo]*'):
    assert set(json.load(open(hidden))) <= set(json.load(open(os.path.join(ours, os.path.basename(hidden))))), hidden
print(json.dumps(worst))
`;

const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));

describeNeeding(['corpus'], "astrohack's stores", () => {
  it.each(CASES)(
    'hold the same phases as we extract from %s',
    async (name) => {
      const [ours, theirs] = [gainsOf(name), await readGains(unpackCase(name, 'locit.zarr'), {})];
      const phasesOf = ({ antennas }) =>
        antennas.flatMap(({ windows }) => windows.flatMap(({ phases }) => phases));
      const worst = (a, b) => Math.max(0, ...a.map((value, at) => Math.abs(value - b[at])));
      expect(ours.antennas.map(({ antenna }) => antenna)).toEqual(
        theirs.antennas.map(({ antenna }) => ({ ...antenna, mount: 'ALT-AZ' })),
      );
      expect(ours.observation).toEqual({
        ...theirs.observation,
        epochMjd: expect.closeTo(theirs.observation.epochMjd, 6),
        timeRangeMjd: near(theirs.observation.timeRangeMjd, 10),
      });
      phasesOf(theirs).forEach(({ timeMjd, phaseRad, fieldId }, at) => {
        const mine = phasesOf(ours)[at];
        expect(mine.fieldId).toEqual(fieldId);
        expect(worst(mine.timeMjd, timeMjd)).toBeLessThan(1e-10);
        expect(worst(mine.phaseRad, phaseRad)).toBeLessThan(1e-6);
      });
    },
    60_000,
  );

  it.each([
    ['vla_exact', 'kterm'],
    ['vla_small', 'default'],
    ['vla_wrap', 'difference'],
  ])(
    'export as astrohack exported them: %s, %s',
    async (name, tag) => {
      const positions = await readPositions(unpackCase(name, `${tag}.position.zarr`));
      // The reference antenna's zeros have arbitrary signs.
      const lines = (text) =>
        text
          .trim()
          .split('\n')
          .filter((line) => /^[|+]/.test(line) && !line.includes('(ref)'));
      expect(lines(resultsTable(positions, 'mm'))).toEqual(lines(corpusText(name, `${tag}.fit_results.txt`)));
      expect(parminator(positions, { correctionThreshold: 0.001 }).text).toBe(
        corpusText(name, `${tag}.parminator.PAR`),
      );
    },
    60_000,
  );

  it('open with bare NaN, with sound errors, and without the solution that three scans cannot give', async () => {
    const { solutions } = await readPositions(unpackCase('vla_outliers', 'nan.position.zarr'));
    const ordinary = solutions.filter(({ antenna }) => antenna.name !== 'ea09' && !antenna.reference);
    expect(Math.min(...ordinary.flatMap(({ fit }) => fit.itrfM.error))).toBeGreaterThan(1e-5);
    expect(solutions.find(({ antenna }) => antenna.name === 'ea09').reason).toMatch(/too few directions/);
  }, 60_000);

  it('open as version 0.4.3 wrote them', async () => {
    const gains = await readGains(unpackCase('vla_small', 'v043.locit.zarr'), { ant: ['EA01'] });
    const { solutions } = await readPositions(unpackCase('vla_small', 'v043.position.zarr'));
    expect(solveAll(gains, { compat: 'astrohack' }).ea01.fit.itrfM.value).toEqual(
      near(solutions[0].fit.itrfM.value, 5),
    );
  }, 60_000);

  it('are refused when a chunk is lost', async () => {
    const store = unpackCase('vla_exact', 'locit.zarr');
    rmSync(join(store, 'ant_ea02/ddi_1/P0_FIELD_ID/0'));
    await expect(readGains(store, {})).rejects.toThrow(/P0_FIELD_ID.* has lost its values/);
  });
});

describeNeeding(['corpus', 'python'], 'the stores that we write', () => {
  it("read in xarray as astrohack's do", async () => {
    const table = unpackCase('vla_exact');
    const { out } = await boresightJson('extract-locit', table);
    expect(out).toBe(`${table}.locit.zarr`);
    const phases = await runPython(COMPARE, out, unpackCase('vla_exact', 'locit.zarr'));
    expect(Object.keys(phases)).toHaveLength(8);
    expect(Math.max(...Object.values(phases))).toBeLessThan(1e-6);
    const precessed = (store) =>
      Object.values(JSON.parse(readFileSync(join(store, '.observation_info'), 'utf8')).src_dict).map(
        (source) => source.precessed,
      );
    const theirs = precessed(unpackCase('vla_exact', 'locit.zarr'));
    const gaps = precessed(out).map(([ra, dec], at) =>
      Math.hypot((ra - theirs[at][0]) * Math.cos(dec), dec - theirs[at][1]),
    );
    expect(Math.max(...gaps) * 206265).toBeLessThan(1);

    const fitted = await boresightJson('locit', out, '--compat', 'astrohack', '--fit-kterm');
    expect(fitted.out).toBe(`${table}.position.zarr`);
    const worst = await runPython(COMPARE, fitted.out, unpackCase('vla_exact', 'kterm.position.zarr'));
    expect(Math.max(worst.DELAYS, worst.MODEL, worst.position_fit)).toBeLessThan(5e-15);
    expect(Math.max(worst.HOUR_ANGLE, worst.DECLINATION, worst.ELEVATION, worst.LST)).toBeLessThan(1e-4);
    expect([worst.time, worst.frequency, worst.elevation_limit]).toEqual(near([0, 0, 0], 9));
  }, 90_000);
});

describeNeeding(['corpus'], 'boresight locit', () => {
  it('fits chosen antennas and windows, gives reasons, and exports one window', async () => {
    const table = unpackCase('vla_small');
    const file = join(dirname(table), 'p.PAR');
    const flags = [
      '--ant',
      'EA01,ea03',
      '--combine-ddis',
      'no',
      '--fit-engine',
      'linear algebra',
      '--parallel',
      '--fit-kterm',
      '--parminator',
      file,
    ];
    const refused = await boresight('locit', table, ...flags);
    expect([refused.status, existsSync(`${table}.position.zarr`)]).toEqual([2, false]);
    expect(refused.stderr).toContain('--export-ddi');

    const { solutions, out } = await boresightJson(
      'locit',
      table,
      ...flags,
      '--export-ddi',
      1,
      '--correction-threshold',
      0.0035,
    );
    const truth = expectedOf('vla_small').truth.ea01.itrf_m.map((metres) => expect.closeTo(metres, 2.7));
    expect(solutions).toMatchObject([
      { antenna: 'ea01', ddi: 0, itrf: truth, reason: null },
      { antenna: 'ea01', ddi: 1, itrf: truth, reason: null },
      { antenna: 'ea03', ddi: 0, itrf: null, itrfError: null, reason: 'It has no unflagged gains.' },
      { antenna: 'ea03', ddi: 1, itrf: null },
    ]);
    expect(readFileSync(file, 'utf8')).toBe(`W32, ,X,$ ${solutions[1].itrf[0].toFixed(4)}\n\n`);
    expect((await readPositions(out)).solutions.map(({ fit }) => fit?.itrfM.value ?? null)).toEqual(
      solutions.map(({ itrf }) => itrf),
    );
    expect((await boresight('locit', table, '--ant', 'ea01')).stderr).toContain('already exists');
  }, 60_000);

  it.each([
    [['--polarization', 'X'], /no polarisation X. Choose R, L or both/],
    [['--ant', 'ea99'], /no antenna ea99/],
    [['--combine-ddis', 'difference', '--ddi', '1'], /exactly two windows/],
  ])(
    'refuses %j as wrong usage',
    async (flags, message) => {
      expect(await boresight('locit', unpackCase('vla_exact'), ...flags)).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(message),
      });
    },
    60_000,
  );

  it('reads a real SMA table, and writes nothing for its four sources', async () => {
    const table = unpack('locit/real_sma/sma.ms.pha.gcal.tar.gz');
    const { antennas, observation } = readGainTable(table, {});
    const { main } = JSON.parse(corpusText('real_sma/expected.json'));
    const { ddi, phases } = antennas[2].windows[0];
    const rows = [...main.TIME.keys()].filter(
      (row) => main.ANTENNA1[row] === 2 && main.SPECTRAL_WINDOW_ID[row] === ddi,
    );
    expect([...phases[0].fieldId]).toEqual(rows.map((row) => main.FIELD_ID[row]));
    expect(antennas[2].windows.map(({ frequencyHz }) => frequencyHz / 1e9)).toEqual(near([215.1, 235.1], 1));
    expect(observation.timeRangeMjd[0]).toBeCloseTo(main.TIME[0] / 86400, 6);

    const { status, stderr } = await boresight('locit', table);
    expect([status, existsSync(`${table}.position.zarr`)]).toEqual([1, false]);
    expect(stderr).toContain('Ant2 has no solution. It saw only 4 sources');
  }, 60_000);

  it('names the type of a table that holds no gains', () => {
    const folder = scratchFolder();
    unpack('casa/real/cal-sma-bandpass.tar.gz', folder);
    expect(() => readGainTable(join(folder, 'sma.ms.bcal'), {})).toThrow(/"B Jones"/);
  });
});

describe('stores of format version 1', () => {
  const injectedM = [0.00714, -0.00044, -0.00521];

  it('still fit to the injected error', async () => {
    const gains = await readGains('test/fixtures/formats/locit-v1.zarr', {});
    expect(solveAll(gains, {}).m001.fit.itrfM.value).toEqual(near(injectedM, 3));
  });

  it('still hold it', async () => {
    const { solutions, referenceAntenna } = await readPositions('test/fixtures/formats/position-v1.zarr');
    expect([referenceAntenna, solutions[0].fit.itrfM.value]).toEqual(['m000', near(injectedM, 3)]);
  });
});
