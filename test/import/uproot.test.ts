import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { scratchFolder } from '../support/files';
import { describeNeeding } from '../support/needs';
import { runPython } from '../support/run';
import { expectPattern, fileOf, imported } from './support';

const WRITE = `
import os, sys, awkward as ak, numpy as np, uproot
os.chdir(sys.argv[1])
e, c, i = np.ogrid[:3, :3, :32]
a = (7 * c + 3 * i + 101 * e) % 4096 - 2048
def write(name, tree, compression=uproot.ZLIB(1), **branches):
    with uproot.recreate(name + '.root', compression=compression) as file:
        types = {k: v.type.content if isinstance(v, ak.Array) else np.dtype((v.dtype, v.shape[1:])) for k, v in branches.items()}
        file.mktree(tree, types).extend(branches)
rate = np.full(3, 2400)
for dtype, compression in dict(i2=uproot.LZ4(1), i4=uproot.LZMA(1), i8=uproot.ZSTD(1), f8=None).items():
    write(dtype, 'events', compression, radiant_data=a.astype(dtype), radiant_sampling_rate=rate)
write('rates', 'wf', radiant_data=a, radiant_sampling_rate=np.array([2400, 2400, 3200]))
ids = np.tile(np.arange(3), (3, 1))
packed = np.concatenate([a[:, 0, :8], a[:, 1], a[:, 2]], axis=1).astype('i2')
write('packed', 'eventTree', channel_id=ids, wf_length=np.tile([8, 32, 32], (3, 1)), wfs=ak.from_regular(ak.Array(packed)))
write('fractions', 'eventTree', channel_id=ids, wfs=a / 4)
`;

describeNeeding(['python'], 'trees of plain branches that uproot wrote', () => {
  const folder = scratchFolder();
  const geometry = fileOf('xyz.csv', 'channel,x,y,z\n1,0,0,0\n2,1,0,0');
  const channelMap = fileOf('map.csv', 'channel,antenna\n1,1\n2,2');
  const read = (name, more = {}) => imported(join(folder, `${name}.root`), { geometry, ...more });
  beforeAll(() => runPython(WRITE, folder));

  it.each(['i2', 'i4', 'i8', 'f8'])("reads RNO-G's counts saved as %s", async (name) => {
    await expectPattern(await read(name), [1, 2], 2500 / 4095, [0, 1, 2]);
  });

  it('refuses a rate that changes within the file', async () => {
    await expect(read('rates')).rejects.toThrow(/event 2 has a step of 0.3125 ns/);
  });

  it('parts waveforms that lie back to back by their lengths', async () => {
    await expectPattern(await read('packed', { channelMap }), [1, 2], 500 / 2048, [0, 1, 2]);
  });

  it('does not round fractions to counts', async () => {
    await expectPattern(await read('fractions', { channelMap }), [1, 2], 1 / 4, [0, 1, 2]);
  });
});
