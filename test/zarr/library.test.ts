import { mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import * as zarr from '@/library/zarr';
import { scratchFolder } from '../support/files';
import { runProgram } from '../support/run';
import { count, makeRun, newPath, put } from './stores';

const { createArray, createGroup, MemoryStore, openArray, openGroup, parseJson, stringifyJson } = zarr;

describe('a group', () => {
  async function family(store = new MemoryStore()) {
    const root = await createGroup(store, { attributes: { a: 1 } });
    const inner = await root.createGroup('inner');
    await put(inner, 'x', [1, 2]);
    await put(root, 'y', [3]);
    return { root, inner };
  }

  it('finds, counts and draws its nodes', async () => {
    const { root, inner } = await family();
    expect([(await inner.get('../y')).path, await inner.get('../..'), await inner.get('z')]).toEqual([
      'y',
      null,
      null,
    ]);
    expect([await root.countArrays(), await root.countArrays({ recursive: false })]).toEqual([2, 1]);
    expect(await root.tree()).toBe('/\n├─ inner/\n│  └─ x  float64 [2]\n└─ y  float64 [1]');
  });

  it.each([() => new MemoryStore(), newPath])('deletes one child or all', async (store) => {
    const { root } = await family(store());
    await expect(root.delete('inner')).rejects.toThrow('is not empty');
    await expect(root.delete('inner/x')).rejects.toThrow('has no child');
    await expect(root.createGroup('y')).rejects.toThrow('already exists');
    await root.delete('y');
    expect([...(await (await root.createArray('y', { shape: [1], dtype: 'int8' })).read()).data]).toEqual([
      0,
    ]);
    await root.deleteAll();
    expect([await root.children(), root.attributes]).toEqual([[], {}]);
  });

  it('is read-only unless opened for update, and sees changes on refresh', async () => {
    const { root } = await family();
    const reader = await openGroup(root.store);
    await expect(reader.setAttributes({ b: 2 })).rejects.toThrow('reading only');
    await root.setAttributes({ a: undefined, b: 2 });
    expect(reader.attributes).toEqual({ a: 1 });
    await reader.refresh();
    expect(reader.attributes).toEqual({ b: 2 });
  });
});

describe('an array', () => {
  it.each([[[1.5]], [[40_000]], [[NaN]], [['1']], [[1, 2]]])('of int16 refuses %j', async (values) => {
    const array = await createArray(new MemoryStore(), { shape: [1], dtype: 'int16' });
    await expect(array.write(null, values)).rejects.toMatchObject({ kind: 'usage' });
  });

  it('reports its storage and its absent chunks, and can skip empty ones', async () => {
    const array = await createArray(new MemoryStore(), { shape: [5], chunkShape: [2], dtype: 'int16' });
    await array.write(null, [1, 2, 0, 0, 5], { skipEmptyChunks: true });
    const absent = [];
    await array.read([{ start: 1 }], { onAbsent: (region) => absent.push(region) });
    expect(absent).toEqual([[{ start: 1, stop: 3 }]]);
    expect(await array.storage()).toEqual({ bytes: 10, storedBytes: 8, chunks: 3, chunksPresent: 2 });
  });

  it('appends by touching only the chunks concerned', async () => {
    const files = new Map();
    const array = await createArray(zarr.fromZarritaStore(files), {
      shape: [2, 1e9 + 1],
      chunkShape: [2, 2],
      dtype: 'uint8',
    });
    await array.append([1, 2, 3, 4], 1);
    expect([...files.keys()].sort()).toEqual(['/c/0/500000000', '/c/0/500000001', '/zarr.json']);
    expect([...(await array.read(['...', { start: -3 }])).data]).toEqual([0, 1, 2, 0, 3, 4]);
  });

  it('shrinks a vast, sparse shape by the chunks that exist', async () => {
    const store = new MemoryStore();
    const array = await createArray(store, { shape: [1e12], chunkShape: [2], dtype: 'uint8' });
    await array.write([[0, 2, 3, 5e11]], [1, 2, 3, 4]);
    await array.resize([3]);
    await array.resize([4]);
    expect([...(await array.read()).data]).toEqual([1, 0, 2, 0]);
    expect((await store.list('c')).map(({ name }) => name).sort()).toEqual(['0', '1']);
  });

  it('does not read a store that has vanished as absent chunks', async () => {
    const path = await makeRun();
    const array = await (await openGroup(path)).array('power');
    rmSync(path, { recursive: true });
    await expect(array.read()).rejects.toMatchObject({ code: 'ENOENT' });
  });
});

it("keeps Python's JSON exactly", () => {
  const text = '{"a":[NaN,-Infinity,2.0,2,-0.0,1e+300],"b":18446744073709551615,"NaN":"1.0 NaN \\"\\u00e9"}';
  expect(parseJson(text)).toEqual({
    a: [NaN, -Infinity, 2, 2, -0, 1e300],
    b: 2n ** 64n - 1n,
    NaN: '1.0 NaN "é',
  });
  expect(stringifyJson(parseJson(text))).toBe(text);
});

it("takes a codec and a dataset kind of the caller's own", async () => {
  const flip = (bytes) => bytes.map((byte) => ~byte);
  zarr.registerCodec('flip', () => ({ kind: 'bytes-to-bytes', encode: flip, decode: flip }));
  const store = new MemoryStore();
  const array = await createArray(store, {
    shape: [2],
    dtype: 'uint8',
    compressor: { name: 'flip', configuration: {} },
  });
  const kind = {
    name: 'pair',
    recognises: ({ size }) => size === 2,
    open: async (node) => [...(await node.read()).data],
    write: (pair, node) => node.write(null, pair),
  };
  const unregister = zarr.registerKind(kind);
  expect(() => zarr.registerKind(kind)).toThrow('already registered');
  await zarr.writeDataset('pair', count(2), array);
  expect([...(await store.get('c/0'))]).toEqual([255, 254]);
  expect(await zarr.openDataset(store)).toMatchObject({ kind: 'pair', dataset: [0, 1] });
  unregister();
  expect((await zarr.asDataset(await openArray(store))).kind).toBeNull();
});

it('is imported and type-checked as boresight/zarr from another project', async () => {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(resolve('.'), join(cwd, 'node_modules/boresight'), 'junction');
  const program = `import { createArray, MemoryStore } from 'boresight/zarr';
for (const compressor of /** @type {const} */ (['zstd', 'blosc-lz4', 'bz2', 'lzma'])) {
  const array = await createArray(new MemoryStore(), { shape: [2], dtype: 'int16', compressor, checksum: true });
  await array.write(null, [1, 2]);
  console.log((await array.read()).data.join());
}
// @ts-expect-error There is no such type.
void (() => createArray('a', { shape: [], dtype: 'int17' }));`;
  writeFileSync(join(cwd, 'use.mjs'), program);
  expect(await runProgram(process.execPath, ['use.mjs'], { cwd })).toMatchObject({
    stderr: '',
    stdout: '1,2\n'.repeat(4),
  });
  const flags = [
    '--noEmit',
    '--strict',
    '--allowJs',
    '--checkJs',
    '--skipDefaultLibCheck',
    '--module',
    'nodenext',
  ];
  expect(
    await runProgram(process.execPath, [resolve('node_modules/typescript/bin/tsc'), ...flags, 'use.mjs'], {
      cwd,
    }),
  ).toMatchObject({ status: 0, stdout: '' });
});
