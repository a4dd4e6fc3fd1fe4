import { readdirSync, rmSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { COMPRESSORS } from '@/api/zarr/compressors';
import { createArray, createGroup, FolderStore, MemoryStore, openGroup, openNode } from '@/library/zarr';
import { count, makeRun, newPath, put } from './stores';

const GROUP = '{"zarr_format": 3, "node_type": "group"}';
const COMPRESSING = COMPRESSORS.filter((name) => name !== 'none');

async function withMetadata(text) {
  const store = new MemoryStore();
  await store.set('zarr.json', Buffer.from(text));
  return openNode(store);
}

describe('past a limit', () => {
  it('metadata are refused: too long, too deep or too many items', async () => {
    const path = await makeRun();
    truncateSync(join(path, 'zarr.json'), 2 ** 31);
    await expect(openNode(path)).rejects.toThrow('over the limit of 64 MiB');
    await expect(withMetadata('['.repeat(1e6))).rejects.toThrow('nested more than 100 deep');
    await expect(withMetadata(`[${'{},'.repeat(3e6)}0]`)).rejects.toThrow('more than 4000000 items');
  });

  it('a chunk or a read is refused before memory is taken', async () => {
    const huge = { shape: [1e6, 1e6], dtype: 'float64' };
    await expect(
      (await createArray(new MemoryStore(), { ...huge, chunkShape: huge.shape })).read([0, 0]),
    ).rejects.toThrow('limit of 512 MiB');
    await expect((await createArray(new MemoryStore(), huge)).read()).rejects.toThrow('Select less');
  });

  it.each(COMPRESSING)('%s stops at the size that the chunk should have', async (compressor) => {
    const group = await createGroup(new MemoryStore());
    await put(group, 'large', new Float64Array(50_000), { compressor });
    const small = await put(group, 'small', [1], { compressor });
    await group.store.set('small/c/0', await group.store.get('large/c/0'));
    await expect(small.read()).rejects.toThrow('more than the 8 bytes');
  });

  it('strings stop at the limit on expansion', async () => {
    const array = await createArray(new MemoryStore(), { shape: [1], dtype: 'string', compressor: 'gzip' });
    await array.store.set('c/0', Buffer.concat(new Array(100).fill(gzipSync(Buffer.alloc(2 ** 22)))));
    await expect(array.read()).rejects.toMatchObject({ kind: 'too-large' });
  });

  it('groups that links nest without end are refused', async () => {
    const path = await makeRun();
    symlinkSync(path, join(path, 'again'), 'junction');
    await expect((await openGroup(path)).paths()).rejects.toThrow(/nested more than 64 deep|ELOOP/);
  });
});

it.each(COMPRESSING)(
  'a cut %s chunk is damaged, and a corrupt one never fails in another way',
  async (compressor) => {
    const array = await put(
      await createGroup(new MemoryStore()),
      'a',
      count(2000).map((at) => at % 37),
      { dtype: 'int16', compressor },
    );
    const stored = await array.store.get('a/c/0');
    const readOf = (bytes) => array.store.set('a/c/0', bytes).then(() => array.read());
    await fc.assert(
      fc.asyncProperty(fc.nat(stored.length - 1), fc.nat(255), async (at, byte) => {
        await expect(readOf(stored.subarray(0, at))).rejects.toThrow('/a, chunk c/0, is damaged');
        const outcome = await readOf(stored.with(at, byte)).then(
          ({ data }) => data.length,
          ({ kind }) => kind,
        );
        expect([2000, 'damaged', 'unsupported']).toContain(outcome);
      }),
    );
  },
);

describe('nothing outside the store is reached', () => {
  it('by a key or a name', async () => {
    const path = await makeRun();
    await expect(new FolderStore(path).get('../store.zarr/zarr.json')).rejects.toMatchObject({
      kind: 'forbidden',
    });
    await expect(new FolderStore(path).set('a/../../x', new Uint8Array())).rejects.toMatchObject({
      kind: 'forbidden',
    });
    await expect((await openGroup(path, { mode: 'update' })).createGroup('..')).rejects.toMatchObject({
      kind: 'usage',
    });
    expect(readdirSync(dirname(path))).toEqual(['store.zarr']);
  });

  it('by a link, unless that is asked for', async () => {
    const [path, outside] = [await makeRun(), await makeRun({ first: 100 })];
    rmSync(join(path, 'power/c'), { recursive: true });
    symlinkSync(join(outside, 'power/c'), join(path, 'power/c'), 'junction');
    const root = await openGroup(path, { mode: 'update' });
    await expect((await root.array('power')).read()).rejects.toThrow('a link that leads out of the store');
    await expect((await root.array('power')).write(null, 0)).rejects.toThrow(
      'a link that leads out of the store',
    );
    expect((await (await (await openGroup(path, { followLinks: true })).array('power')).read()).data[0]).toBe(
      100,
    );
    await root.delete('power');
    expect(readdirSync(join(outside, 'power/c'))).toEqual(['0', '1']);
  });

  it('by a zip entry', async () => {
    const path = newPath('a.zip');
    writeFileSync(
      path,
      zipSync(
        Object.fromEntries(
          ['', '../', 'a/../../b/', 'a/'].map((folder) => [`${folder}zarr.json`, Buffer.from(GROUP)]),
        ),
      ),
    );
    expect(await (await openGroup(path)).paths()).toEqual({ groups: ['a'], arrays: [] });
  });
});

it('a link whose file is gone is not an absent chunk', async () => {
  const path = await makeRun();
  rmSync(join(path, 'time/c/0'));
  symlinkSync(join(path, 'nowhere'), join(path, 'time/c/0'), 'junction');
  await expect((await (await openGroup(path)).array('time')).read()).rejects.toMatchObject({
    kind: 'damaged',
  });
});

it('a zip that is cut or altered, and broken metadata, are called damaged', async () => {
  const [path, bytes] = [
    newPath('a.zip'),
    Buffer.from(zipSync({ 'zarr.json': Buffer.from(GROUP) }, { level: 0 })),
  ];
  writeFileSync(path, bytes.subarray(0, -30));
  await expect(openNode(path)).rejects.toThrow('is damaged: its list of entries');
  writeFileSync(path, Buffer.from(bytes.toString('latin1').replace('group', 'grOup'), 'latin1'));
  await expect(openNode(path)).rejects.toThrow('checksum does not match');
  await expect(withMetadata(GROUP.slice(0, -1))).rejects.toThrow(
    'zarr.json is damaged: it is not valid JSON',
  );
});
