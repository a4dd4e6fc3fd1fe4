// What astrohack gets wrong or refuses, on tables made here.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { readGainTable } from '@/datasets/locit/gain-table';
import { rereference } from '@/science/locit/rereference';
import { describeNeeding } from '../support/needs';
import { boresight, boresightJson, runPython } from '../support/run';
import { solveAll } from './corpus';
import { writeGainTable } from './gain-table';

const read = (path) => rereference(readGainTable(path, {}));
const missMm = (found, truthM) => 1000 * Math.hypot(...found.map((metres, axis) => metres - truthM[axis]));
const rowsOf = ({ rows }, antenna) => rows.filter(({ ANTENNA1 }) => ANTENNA1 === antenna);

/** The last 15 of 40 scans are solved against the second antenna, whose own phase is held at 0.7. */
function changeReference(spec, isUsualFlagged) {
  for (let first = 25 * 6; first < spec.rows.length; first += 3) {
    const standIn = [...spec.rows[first + 1].PHASE[0]];
    for (const row of spec.rows.slice(first, first + 3)) {
      row.ANTENNA2 = 1;
      row.PHASE = [row.PHASE[0].map((phase, at) => phase - standIn[at] + 0.7)];
    }
    if (isUsualFlagged) Object.assign(spec.rows[first], { FLAG: [[true, true]], PHASE: [[0, 0]] });
  }
}

describeNeeding(['python'], 'awkward gain tables', () => {
  it('fit an unknown eastern telescope, by field row and channel frequency, past a NaN gain', async () => {
    const { path, truthM } = await writeGainTable({
      edit: (spec) => (rowsOf(spec, 1)[5].PHASE[0][0] = null),
    });
    const gains = read(path);
    const { m001, m002 } = solveAll(gains, { robust: false });
    expect(gains.warnings).toEqual(['1 unflagged gains are NaN, infinite or zero, and are left out.']);
    expect(m001.fit.track.weight).toHaveLength(159);
    expect(missMm(m001.fit.itrfM.value, truthM[1])).toBeLessThan(0.15);
    expect(missMm(solveAll(gains, {}).m002.fit.itrfM.value, truthM[2])).toBeLessThan(0.15);
    expect(m002.antenna.station).toBe('P2');
  });

  it.each([false, true])('keep scans with another reference (usual one flagged: %s)', async (isFlagged) => {
    const { path, truthM } = await writeGainTable({ edit: (spec) => changeReference(spec, isFlagged) });
    const gains = read(path);
    const { fit } = solveAll(gains, {}).m002;
    expect(fit.track.weight.filter((weight) => weight > 0).length).toBeGreaterThan(155);
    expect(missMm(fit.itrfM.value, truthM[2])).toBeLessThan(0.25);
    expect(solveAll(gains, { robust: false }).m002.fit.track.weight).toHaveLength(100);
  });

  it.each([
    [0, /reference m000 is not always zero/],
    [-1, /names no reference antenna/],
  ])('take out a phase that all antennas share (ANTENNA2 %d)', async (reference, warning) => {
    const edit = ({ rows }) =>
      rows.forEach((row, at) => {
        row.ANTENNA2 = reference;
        row.PHASE = [row.PHASE[0].map((phase) => phase + (at < 120 ? 0 : Math.floor(at / 3)))];
      });
    const { path, truthM } = await writeGainTable({ edit });
    const gains = read(path);
    expect(gains.warnings).toEqual([expect.stringMatching(warning)]);
    for (const robust of [true, false])
      expect(missMm(solveAll(gains, { robust }).m001.fit.itrfM.value, truthM[1])).toBeLessThan(0.15);
    if (reference < 0) return;
    const raw = rereference(readGainTable(path, { compat: 'astrohack' }));
    expect(solveAll(raw, {}).m000.fit.warning).toMatch(/own phase changes/);
  });

  it('see through unflagged placeholders, other units and an unfilled EPHEMERIS_ID', async () => {
    const edit = (spec) => {
      const { FIELD, SPECTRAL_WINDOW } = spec.subtables;
      for (const row of rowsOf(spec, 1)) row.PHASE = [[0, 0]];
      for (const row of rowsOf(spec, 2)) row.PHASE[0][1] = 0;
      FIELD.EPHEMERIS_ID = FIELD.NAME.map(() => 0);
      FIELD.PHASE_DIR = FIELD.PHASE_DIR.map(([angles]) => [angles.map((rad) => (rad * 180) / Math.PI)]);
      SPECTRAL_WINDOW.CHAN_FREQ = SPECTRAL_WINDOW.CHAN_FREQ.map(([hertz]) => [hertz / 1e9]);
      spec.keywords = { PHASE_DIR: { QuantumUnits: ['deg', 'deg'] }, CHAN_FREQ: { QuantumUnits: ['GHz'] } };
    };
    const { path, truthM } = await writeGainTable({ edit });
    const { m001, m002 } = solveAll(read(path), {});
    expect(m001.fit).toMatchObject({ doubtful: true, warning: expect.stringMatching(/exactly the same/) });
    expect(m002.fit.warning).toMatch(/^2 of its .* left out/);
    expect(missMm(m002.fit.itrfM.value, truthM[2])).toBeLessThan(0.2);
  });

  it('leave out fields that are not in J2000, and say so', async () => {
    const edit = (spec) => {
      spec.keywords.PHASE_DIR = { MEASINFO: { type: 'direction', VarRefCol: 'FRAME' } };
      spec.subtables.FIELD.FRAME = spec.subtables.FIELD.NAME.map((_, row) => (row === 3 ? 'B1950' : 'ICRS'));
      spec.subtables.ANTENNA.MOUNT = ['ALT-AZ', 'EQUATORIAL', 'ALT-AZ'];
      spec.subtables.ANTENNA.POSITION[2] = [0.5, 0, 0];
    };
    const gains = read((await writeGainTable({ edit })).path);
    expect(gains.warnings).toEqual([
      'The gains of field 3 are left out: S3 is given in B1950, not in J2000 or ICRS.',
    ]);
    expect(solveAll(gains, {}).m001.reason).toBeNull();
    const { m001, m002 } = solveAll(gains, { fitKterm: true });
    expect([m001.reason, m002.reason]).toEqual([
      expect.stringMatching(/EQUATORIAL/),
      expect.stringMatching(/not on the ground/),
    ]);
  });

  it('keep names as text in folders, CSV and the gencal call', async () => {
    const names = ['ref', '../../escape', "x',\nprint(1)#", '=1+1', 'Dup', 'dup'];
    const { path } = await writeGainTable({
      names,
      edit: (spec) => (spec.subtables.ANTENNA.STATION[1] = 'P,\n1'),
    });
    const [folder, at] = [dirname(path), (name) => join(dirname(path), name)];
    const { out } = await boresightJson('extract-locit', path);
    const flags = [
      '--gencal',
      at('g.py'),
      '--csv',
      at('p.csv'),
      '--parminator',
      at('p.PAR'),
      '--correction-threshold',
      0,
    ];
    const { stderr } = await boresight('locit', out, ...flags);
    const stored = await boresightJson('locit', at('run.cal.position.zarr'));

    expect(stored.solutions.map(({ antenna }) => antenna)).toEqual(names);
    expect(readdirSync(out).filter((name) => name.startsWith('ant_'))).toHaveLength(6);
    expect(readdirSync(folder).sort()).toEqual([
      'g.py',
      'p.PAR',
      'p.csv',
      'run.cal',
      'run.cal.locit.zarr',
      'run.cal.position.zarr',
      'spec.json',
    ]);
    expect(readFileSync(at('p.csv'), 'utf8')).toContain("\n'=1+1,");
    expect(readFileSync(at('p.PAR'), 'utf8').trim().split('\n')).toHaveLength(12);
    expect(stderr).toContain('the station has no plain name');
    const call = await runPython(
      'import json, sys\ngencal = lambda **given: print(json.dumps(given))\nexec(open(sys.argv[1]).read())',
      at('g.py'),
    );
    expect([call.caltype, call.antenna]).toEqual(['antpos', '1,2,3,Dup,dup']);
    expect(call.parameter).toEqual(
      stored.solutions.slice(1).flatMap(({ itrf }) => itrf.map((metres) => expect.closeTo(metres, 5))),
    );
    expect(readFileSync(at('g.py'), 'utf8')).toContain('has not been checked against CASA');
  }, 60_000);
});
