import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { readNumbers, readUnixSeconds } from '@/formats/cf';
import { createArray, createGroup, openArray, openGroup } from '@/formats/zarr';
import { boresight, boresightJson } from '../support/run';
import { contentsOf, count, makeRun, newPath, put, valuesOf } from './stores';

const zarr = (...args) => boresightJson('zarr', ...args);
const NOON = Date.UTC(2024, 5, 10, 12) / 1000;

async function expectRefusal(status, words, ...args) {
  expect(await boresight('zarr', ...args)).toMatchObject({ status, stderr: expect.stringContaining(words) });
}

let run;
beforeAll(async () => (run = await makeRun()));

describe('zarr read and tree', () => {
  it('selects by index, label, value and time, and decodes', async () => {
    expect(await zarr('read', run, 'power', '--select', '::-2, [2,0], -1')).toMatchObject({
      shape: [2, 2],
      dtype: 'int16',
      values: [23, 19, 11, 7],
    });
    const where = [
      '--where',
      'time=2024-06-10T12:00:10..2024-06-10T12:00:20,frequency=0.2',
      '--where',
      'pol=v',
    ];
    expect(await zarr('read', join(run, 'power'), ...where, '--decode')).toMatchObject({
      shape: [2, 2],
      dimensions: ['time', 'antenna'],
      values: [4.5, 5.5, 7.5, 8.5],
    });
    await expectRefusal(1, 'It holds ea07, ea01, Åsa3', 'read', run, 'power', '--where', 'antenna=ea99');
  });

  it('streams more values than one block holds, in order', async () => {
    const array = await createArray(newPath(), {
      shape: [3, 200_001],
      chunkShape: [2, 70_000],
      dtype: 'int32',
    });
    await array.write(null, count(array.size));
    const { values } = await zarr('read', array.store.location);
    expect(values.length).toBe(array.size);
    expect(values.every((value, at) => value === at)).toBe(true);
  });

  it('writes a CSV whose text a spreadsheet does not run', async () => {
    const [path, out] = [newPath(), newPath('a.csv')];
    const group = await createGroup(path);
    await put(group, 'name', ['=1+1', 'b'], { dtype: 'string', dimensionNames: ['name'] });
    await put(group, 'gain', [1, -2, NaN, 4], { shape: [2], dtype: 'complex64', dimensionNames: ['name'] });
    await zarr('read', path, 'gain', '--out', out);
    expect(readFileSync(out, 'utf8')).toBe("name,gain_real,gain_imaginary\n'=1+1,1,-2\nb,,4\n");
  });

  it('draws the tree, with a broken node in its place', async () => {
    const path = await makeRun();
    writeFileSync(join(path, 'pol/zarr.json'), '{"zarr_f');
    const { stdout, stderr } = await boresight('zarr', 'tree', path, '--sizes');
    expect(stdout).toMatch(
      /├─ power +int16 \(time: 4, antenna: 3, frequency: 2\) {2}chunks 3 × 2 × 2 {2}4 of 4 stored, 96 B/,
    );
    expect(stdout).toMatch(/├─ pol .*not valid JSON/);
    expect(stderr).toContain('stale at /pol');
  });
});

describe('zarr copy', () => {
  it('cuts a group by label into a zip with other chunks, shards and codec', async () => {
    const out = newPath('part.zip');
    await zarr(
      'copy',
      run,
      '--out',
      out,
      '--where',
      'antenna=ea01',
      '--select',
      'time=1:',
      '--chunks',
      'time=1',
      '--shards',
      'time=2',
      '--codec',
      'zstd',
    );
    expect(await valuesOf(out, 'power')).toEqual([8, 9, 14, 15, 20, 21]);
    expect(await valuesOf(out, 'pol')).toEqual(['V']);
    expect(await (await openGroup(out)).array('power')).toMatchObject({
      chunkShape: [1, 1, 2],
      shardShape: [2, 1, 2],
    });
    expect(readdirSync(dirname(out))).toEqual(['part.zip']);
    expect(await zarr('verify', out)).toMatchObject({ ok: true, absent: 0 });
  });

  it('keeps an absent chunk absent, and a chunk of zeros present', async () => {
    const array = await createArray(newPath(), { shape: [6], chunkShape: [2], dtype: 'int16' });
    await array.write([{ stop: 4 }], [1, 2, 0, 0]);
    const out = newPath();
    await zarr('copy', array.store.location, '--out', out, '--chunks', '1', '--format', '2');
    expect(readdirSync(out).filter((name) => /^\d/.test(name))).toEqual(['0', '1', '2', '3']);
    expect((await openArray(out)).attributes).toEqual({});
  });

  it('does not replace a folder that merely holds stores', async () => {
    const out = newPath('runs.zarr');
    await makeRun({ path: join(out, 'first') });
    await expectRefusal(1, 'will not replace it', 'copy', run, '--out', out, '--overwrite');
    expect(existsSync(join(out, 'first/power'))).toBe(true);
  });
});

it('opens the zip that an earlier version copied', async () => {
  const path = 'test/fixtures/formats/zarr-copy.zip';
  expect(await valuesOf(path, 'power')).toEqual(count(24));
  expect(await valuesOf(path, 'antenna')).toEqual(['ea07', 'ea01', 'Åsa3']);
  expect((await openGroup(path)).attributes).toEqual({ site: 'Summit', boresight_complete_chunks: true });
});

describe('zarr append', () => {
  it('joins runs in place, across a part-filled chunk, and rebases their times', async () => {
    const path = await makeRun({ format: 2 });
    await zarr(
      'append',
      path,
      await makeRun({ minute: 1, first: 24 }),
      await makeRun({ minute: 2, first: 48, times: 1 }),
    );
    const group = await openGroup(path);
    expect(await valuesOf(path, 'power')).toEqual(count(54));
    expect([...(await readUnixSeconds(await group.array('time')))].map((time) => time - NOON)).toEqual([
      0, 10, 20, 30, 60, 70, 80, 90, 120,
    ]);
    expect(await group.staleConsolidation()).toEqual([]);
  });

  it('refuses values that do not fit and changes nothing; a new store is made wide enough', async () => {
    const [path, other] = [
      await makeRun(),
      await makeRun({ minute: 1, timeUnit: 'milliseconds', scale: 0.25 }),
    ];
    const before = contentsOf(path);
    await expectRefusal(1, 'cannot hold exactly', 'append', path, other);
    expect(contentsOf(path)).toEqual(before);
    const out = newPath();
    await zarr('append', path, other, '--out', out);
    const group = await openGroup(out);
    expect([...(await readNumbers(await group.array('power')))].slice(22, 26)).toEqual([11, 11.5, 0, 0.25]);
    expect((await readUnixSeconds(await group.array('time')))[5] - NOON).toBeCloseTo(60.01, 6);
  });

  it('refuses times that repeat, and stores of different antennas', async () => {
    const [path, other] = [await makeRun(), await makeRun({ minute: 1 })];
    await expectRefusal(1, 'repeat or turn back', 'append', path, run);
    await (await (await openGroup(other, { mode: 'update' })).array('antenna')).write([0], 'ea99');
    await expectRefusal(1, '/antenna differs', 'append', path, other);
  });
});

describe('the commands that change a store', () => {
  it('destroy nothing without --yes', async () => {
    const before = contentsOf(run);
    await expectRefusal(2, '--yes', 'resize', run, '--shape', 'time=2');
    await expectRefusal(2, '--yes', 'remove', run, 'pol');
    await expectRefusal(2, '--yes', 'attrs', run, '--delete', 'site');
    expect(contentsOf(run)).toEqual(before);
  });

  it('keep the consolidated metadata fresh, also when given an inner folder', async () => {
    const path = await makeRun();
    await zarr('resize', path, '--shape', 'time=2', '--yes');
    await zarr('remove', path, 'pol', '--yes');
    const { attributes } = await zarr(
      'attrs',
      join(path, 'power'),
      '--set',
      'gain=[1, NaN]',
      '--set',
      'note=a=b, c',
      '--delete',
      'coordinates',
      '--yes',
    );
    expect(attributes).toEqual({ scale_factor: 0.5, units: 'K', gain: [1, 'NaN'], note: 'a=b, c' });
    expect(await valuesOf(path, 'power')).toEqual(count(12));
    expect(await zarr('tree', path)).toMatchObject({ arrays: 4, stale: [] });
  });
});

describe('zarr verify', () => {
  it('finds all that is wrong with a half-copied store', async () => {
    const path = newPath();
    await zarr('copy', run, '--out', path);
    rmSync(join(path, 'power/c/1/0/0'));
    writeFileSync(join(path, 'power/c/0/1/0'), 'cut');
    rmSync(join(path, 'pol'), { recursive: true });
    mkdirSync(join(path, 'late/c'), { recursive: true });
    const { status, stdout } = await boresight('zarr', 'verify', path, '--json');
    expect(status).toBe(1);
    expect(JSON.parse(stdout).problems.map(({ kind, node, chunk }) => [kind, node, chunk])).toEqual([
      ['missing', 'late', null],
      ['missing', 'pol', null],
      ['missing', 'power', 'c/1/0/0'],
      ['damaged', 'power', 'c/0/1/0'],
    ]);
    await expectRefusal(1, 'has lost chunks', 'copy', path, 'power', '--select', '3', '--out', newPath());
  });

  it('allows absent chunks in a store that does not claim to hold them all', async () => {
    const path = await makeRun();
    rmSync(join(path, 'power/c/1/0/0'));
    expect(await zarr('verify', path)).toMatchObject({ ok: true, absent: 1, missing: 0 });
  });
});
