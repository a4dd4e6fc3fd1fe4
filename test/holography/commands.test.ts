import { createHash } from 'node:crypto';
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolder, unpack } from '../support/files';
import { describeNeeding } from '../support/needs';
import { boresight, boresightJson } from '../support/run';
import { call, dataset, extract, outPath, readJson } from './support';

const plain = () => dataset('edge/plain.ms');
const vla = () => dataset('vla/vla.ms');

function fingerprint(folder) {
  const hash = createHash('sha256');
  for (const name of ['', ...readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort()]) {
    const found = statSync(join(folder, name));
    hash.update(`${name} ${found.mtimeMs}`).update(found.isFile() ? readFileSync(join(folder, name)) : '');
  }
  return hash.digest('hex');
}

function dictionaryFile(document, encoding: BufferEncoding = 'utf8') {
  const path = outPath('dictionary.json');
  writeFileSync(path, typeof document === 'string' ? document : JSON.stringify(document), encoding);
  return path;
}

function realSet(name) {
  const folder = scratchFolder();
  unpack(`casa/real/${name}.tar.gz`, folder);
  return join(folder, readdirSync(folder)[0]);
}

describeNeeding(['corpus'], 'the holography commands', () => {
  it("use astrohack's default names, leave the MeasurementSet alone, and sum up their files", async () => {
    const ms = unpack('holography/edge/plain.ms.tar.gz');
    const before = fingerprint(ms);
    const [holog, point] = ['holog', 'point'].map((kind) => join(dirname(ms), `plain.${kind}.zarr`));
    expect((await boresight('extract-holog', `${ms}/`, '--no-parallel')).stdout).toContain(
      `Wrote ${holog} and ${point}`,
    );
    expect(await boresightJson('info', holog)).toMatchObject({
      kind: 'holog',
      ddis: [0],
      maps: [0],
      antennas: ['ea06'],
      options: { data_column: 'CORRECTED_DATA' },
    });
    expect(await boresightJson('info', point)).toMatchObject({
      kind: 'point',
      mappingAntennas: ['ea06'],
      mappingScans: [3, 5],
    });
    expect(await boresight('extract-holog', ms)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/already exists/),
    });
    expect((await boresightJson('holog-memory', ms)).megabytesPerWorker).toBeGreaterThan(50);
    expect((await boresight('holog-aperture', holog)).stdout).toMatch(/ea06, DDI 0, map 0, RR \+ LL/);
    await call('extract', { path: ms, overwrite: true });
    await expect(extract(ms, { out: join(ms, 'inside.holog.zarr') })).rejects.toThrow(
      /inputs are never changed/,
    );
    expect(fingerprint(ms)).toBe(before);
  });

  it('leave an earlier pointing file as it is', async () => {
    const out = outPath();
    const { path } = await call('extractPointing', {
      path: plain(),
      out: join(dirname(out), 'out.point.zarr'),
      exclude: ['ea11'],
    });
    const before = fingerprint(path);
    expect(await extract(plain(), { out })).toMatchObject({
      pointPath: null,
      beams: [{ references: ['ea04', 'ea11'] }],
      warnings: [expect.stringMatching(/--point-name/)],
    });
    expect(fingerprint(path)).toBe(before);
    expect(existsSync(join(out, 'tracks'))).toBe(false);
  });

  it('exclude the antenna that is named, and no other', async () => {
    const { antennas } = await call('extractPointing', {
      path: vla(),
      out: outPath('a.point.zarr'),
      exclude: ['ea18'],
    });
    expect(antennas.map(({ name, mappingScans }) => `${name} ${mappingScans.length}`)).toEqual([
      'ea04 0',
      'ea06 7',
      'ea11 0',
      'ea25 7',
      'ea27 0',
    ]);
    const { dictionary } = await call('plan', {
      path: vla(),
      excludeAntennas: ['ea25', 'ea04'],
      ddi: [1, 7],
    });
    expect(dictionary).toEqual({
      ddi_1: { map_0: { scans: [3, 5, 7, 9, 11, 13, 15], ant: { ea06: ['ea11', 'ea18', 'ea27'] } } },
    });
  });

  it('refuse both ways of choosing references together, as wrong usage', async () => {
    const { status, stderr } = await boresight(
      'holog-obs-dict',
      plain(),
      '--baseline-average-distance',
      100,
      '--baseline-average-nearest',
      1,
    );
    expect([status, stderr]).toEqual([2, expect.stringMatching(/cannot be used together/)]);
  });

  it.each([
    ['alma-x5707', /has no holography scans .*, and no column CORRECTED_DATA\./],
    ['lofar-generic', /no holography scans .*, and no pointing/],
    ['vla-two-shapes', /no holography scans .*, and no pointing .*, and no column CORRECTED_DATA/],
    ['cal-sma-gain', /not a MeasurementSet/],
  ])('name what %s lacks', async (name, cause) => {
    const out = outPath();
    await expect(extract(realSet(name), { out })).rejects.toMatchObject({
      kind: 'invalid',
      message: expect.stringMatching(cause),
    });
    expect(readdirSync(dirname(out))).toEqual([]);
  });

  it.each([
    [{ ddi: [5] }, /no holography scans in DDI 5\. Choose from: 0/],
    [{ map: 3 }, /no map 3/],
    [{ excludeAntennas: ['ea99'] }, /"ea99".*Choose from: ea04, ea06, ea11/],
    [{ excludeAntennas: ['ea06'] }, /none of the antennas in use moves/],
    [{ baselineAverageDistance: 1 }, /no mapping antenna is left with a reference/],
  ])('explain why %j selects nothing', async (options, cause) => {
    await expect(extract(plain(), options)).rejects.toThrow(cause);
  });

  it('refuse the pointing file of another observation', async () => {
    await expect(extract(plain(), { pointName: dataset('alma/alma.point.zarr') })).rejects.toThrow(
      /no pointing at the times/,
    );
  });

  it('apply a dictionary without DDIs to each selected DDI, however it is encoded', async () => {
    const maps = { map_0: { scans: 3, ant: { ea06: ['EA04'] } } };
    const expected = { map_0: { scans: [3], ant: { ea06: ['ea04'] } } };
    const { path } = await extract(vla(), { hologObsDict: dictionaryFile(maps) });
    expect(readJson(path, 'holog_obs_dict.json')).toEqual({ ddi_0: expected, ddi_1: expected });
    const out = outPath('saved.json');
    await call('plan', {
      path: vla(),
      hologObsDict: dictionaryFile(`\uFEFF${JSON.stringify(JSON.stringify(maps))}`, 'utf16le'),
      ddi: [1],
      out,
    });
    expect(readJson(out)).toEqual({ ddi_1: expected });
    expect((await call('plan', { path: vla(), hologObsDict: path })).dictionary).toEqual({
      ddi_0: expected,
      ddi_1: expected,
    });
  });

  it.each([
    ['{"map_0": ', /not valid JSON/],
    [{}, /it is empty/],
    [{ ddi_0: { map_0: { scans: ['a'], ant: {} } } }, /ddi_0.map_0.scans must be a scan number/],
    [{ map_0: { scans: [3], ant: { ea99: ['ea04'] } } }, /names the antenna "ea99"/],
    [{ map_0: { scans: [3], ant: { ea06: ['ea98'] } } }, /names the antenna "ea98"/],
    [{ map_0: { scans: [2, 4], ant: { ea06: ['ea04'] } } }, /names no holography scan .* scans 3, 5/],
  ])('explain what is wrong with the dictionary %j', async (document, cause) => {
    await expect(extract(plain(), { hologObsDict: dictionaryFile(document) })).rejects.toThrow(cause);
  });

  it('warn when a dictionary has the roles the wrong way round', async () => {
    const { warnings } = await extract(plain(), {
      maps: [{ map: 0, scans: [3, 4], ant: { ea04: ['ea06'] } }],
    });
    expect(warnings.join()).toMatch(/Scan 4 .* is left out.*ea04 .* does not move.*ea06 .* but moves/);
  });

  it('report progress, and leave nothing of a cancelled extraction', async () => {
    const [cancel, out, stages] = [new AbortController(), outPath(), new Set()];
    const progress = ({ stage, done }) => {
      stages.add(stage);
      if (stage === 'Averaging' && done > 0) cancel.abort();
    };
    await expect(extract(vla(), { out }, { progress, signal: cancel.signal })).rejects.toMatchObject({
      kind: 'cancelled',
    });
    expect([...stages]).toEqual(['Finding the scans', 'Reading the pointing', 'Averaging']);
    expect(readdirSync(dirname(out))).toEqual(['out.point.zarr']);
  });

  it('open the files of both versions of astrohack, however they are chunked', async () => {
    const [newer, older, rechunked] = ['ddi1', 'ddi1_v0.5.2', 'ddi1_rechunked'].map((name) =>
      dataset(`vla/vla.${name}.holog.zarr`),
    );
    expect(await boresightJson('info', older)).toMatchObject({
      kind: 'holog',
      writtenBy: 'astrohack 0.5.2',
      telescope: 'EVLA',
      antennas: ['ea06', 'ea25'],
    });
    expect(await call('openHolog', { path: newer })).toMatchObject({
      hasAstrohackFaults: true,
      beams: [{ samples: 871 }, { samples: 875 }],
    });
    const expected = await call('beam', { path: newer });
    expect(expected.diameterM).toBeCloseTo(25, 9);
    for (const path of [older, rechunked])
      expect((await call('beam', { path })).amplitude).toEqual(expected.amplitude);
    const { dictionary } = await call('openPoint', { path: dataset('alma/alma.point.zarr') });
    expect(dictionary.ddi_0.map_1).toEqual({
      scans: [4],
      ant: { DA44: ['DA41', 'DV02', 'DV23'], DV11: ['DA41', 'DV02', 'DV23'] },
    });
  });

  it('never take a lost chunk for a dark beam', async () => {
    const path = outPath();
    cpSync(dataset('vla/vla.ddi1_rechunked.holog.zarr'), path, { recursive: true });
    rmSync(join(path, 'ddi_1/map_0/ant_ea06/VIS/0.0.0'));
    await expect(call('beam', { path })).rejects.toMatchObject({ kind: 'damaged' });
  });
});
