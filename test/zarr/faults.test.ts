import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, it } from 'vitest';
import { createGroup, openGroup } from '@/formats/zarr';
import { describeNeeding } from '../support/needs';
import { boresight, boresightJson, CLI, runProgram } from '../support/run';
import { contentsOf, count, makeRun, newPath, put, valuesOf } from './stores';

/** Loaded into a command: kills it just before its main thread renames a file for the Nth time. */
const KILL_AT_RENAME = `
const { promises } = require('node:fs');
const rename = promises.rename;
let left = Number(process.env.KILL_AT);
promises.rename = (...args) => (--left === 0 ? process.kill(process.pid, 'SIGKILL') && new Promise(() => {}) : rename(...args));`;

const hook = newPath('kill.cjs');
beforeAll(() => writeFileSync(hook, KILL_AT_RENAME));

async function killed(at, ...args) {
  const child = spawn(process.execPath, ['-r', hook, CLI, 'zarr', ...args], {
    stdio: 'ignore',
    env: { ...process.env, KILL_AT: at },
  });
  expect((await once(child, 'close'))[0]).not.toBe(0);
}

it.concurrent.each([2, 3, 4])(
  'an append killed at step %i loses nothing, and can be run again',
  async (step) => {
    const [path, later] = [await makeRun(), await makeRun({ minute: 1, first: 24 })];
    await killed(step, 'append', path, later);
    expect([count(24), count(48)]).toContainEqual(await valuesOf(path, 'power'));
    expect(await boresight('zarr', 'append', path, later)).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('was interrupted'),
    });
    expect([await valuesOf(path, 'power'), (await valuesOf(path, 'time')).length]).toEqual([count(48), 8]);
    expect(await (await openGroup(path)).staleConsolidation()).toEqual([]);
  },
);

it.concurrent('a killed resize is reported, and carried through by the next change', async () => {
  const path = await makeRun();
  await killed(3, 'resize', path, '--shape', 'time=1', '--yes');
  expect((await boresight('zarr', 'verify', path)).stdout).toContain('was interrupted');
  await boresightJson('zarr', 'resize', path, '--shape', 'time=2');
  expect([await valuesOf(path, 'power'), await valuesOf(path, 'time')]).toEqual([
    [...count(6), 0, 0, 0, 0, 0, 0],
    [0n, 0n],
  ]);
});

it.concurrent('a killed copy leaves the earlier output whole', async () => {
  const [source, out] = [await makeRun({ first: 100 }), await makeRun()];
  const before = contentsOf(out);
  await killed(7, 'copy', source, '--out', out, '--overwrite');
  expect(contentsOf(out)).toEqual(before);
  await boresightJson('zarr', 'copy', source, '--out', out, '--overwrite');
  expect(await valuesOf(out, 'power')).toEqual(count(24, 100));
});

it.concurrent('a killed attrs or remove leaves each node whole or gone', async () => {
  const path = await makeRun();
  await killed(1, 'attrs', path, 'time', '--set', 'units=none');
  await killed(2, 'remove', path, 'pol', '--yes');
  expect((await boresightJson('zarr', 'consolidate', path)).arrays).toBe(4);
  expect((await (await openGroup(path)).array('time')).attributes.units).toContain('seconds since');
});

it('writers in several processes lose nothing: in one chunk, one shard, the attributes and the shape', async () => {
  const path = newPath();
  const root = await createGroup(path);
  await put(root, 'chunk', new Array(30).fill(-1));
  await put(root, 'shard', new Array(30).fill(-1), { chunkShape: [1], shardShape: [30] });
  await put(root, 'list', [], { chunkShape: [4] });
  await root.consolidate();
  const writer = `
    const root = await (await import('${pathToFileURL(resolve('out/library/zarr.js'))}')).openGroup(process.argv[1], { mode: 'update' });
    const [chunk, list, shard] = await root.children();
    const mine = Array.from({ length: 10 }, (_, at) => 3 * at + Number(process.argv[2]));
    await Promise.all(mine.flatMap((at) => [chunk.write([at], at), shard.write([at], at), list.append([at]), root.setAttributes({ [at]: at })]));`;
  const results = await Promise.all(
    count(3).map((at) => runProgram(process.execPath, ['--input-type=module', '-e', writer, path, at])),
  );
  expect(results.map(({ stderr }) => stderr)).toEqual(['', '', '']);
  await root.refresh();
  const list = (await valuesOf(path, 'list')).sort((a, b) => a - b);
  expect([
    await valuesOf(path, 'chunk'),
    await valuesOf(path, 'shard'),
    list,
    Object.values(root.attributes),
  ]).toEqual(count(4).map(() => count(30)));
  expect(await root.staleConsolidation()).toEqual([]);
});

describeNeeding(['linux'], 'when the disk takes no more', () => {
  /** No file may grow past 4 kB or so, and writing more fails as it does on a full disk. */
  const cramped = (...args) =>
    runProgram('sh', [
      '-c',
      'trap "" XFSZ; ulimit -f 8; exec "$@"',
      'sh',
      process.execPath,
      CLI,
      'zarr',
      ...args,
    ]);

  it('append, copy and attrs say so, and leave everything as it was', async () => {
    const [path, later, out] = [newPath(), newPath(), newPath('copy.zip')];
    const root = await createGroup(path);
    await put(root, 'small', [1, 2], { dimensionNames: ['event'] });
    await put(root, 'wide', count(8000), {
      shape: [2, 4000],
      chunkShape: [1, 4000],
      dimensionNames: ['event', 'sample'],
    });
    cpSync(path, later, { recursive: true });
    const before = contentsOf(path);
    for (const args of [
      ['append', path, later],
      ['copy', path, '--out', out],
      ['attrs', path, '--set', `a=${'x'.repeat(20_000)}`],
    ]) {
      expect(await cramped(...args)).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(/boresight-.*Write to another drive/),
      });
    }
    expect(contentsOf(path)).toEqual(before);
    expect([existsSync(join(path, '.boresight-change')), readdirSync(dirname(out))]).toEqual([false, []]);
  });
});
