import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { scratchFolder } from '../support/files';
import { describeNeeding } from '../support/needs';
import { boresightJson, runPython } from '../support/run';
import { expectPattern, fileOf, imported } from './support';

const WRITE = `
import os, sys, numpy as np
os.chdir(sys.argv[1])
e, c, i = np.ogrid[:3, :4, :32]
a = (7 * c + 3 * i + 101 * e) % 4096 - 2048
for dtype in ['<i2', '>i2', '<i4', '>i8', '<f2', '>f4', '<f8']:
    np.save(dtype.replace('<', 'le').replace('>', 'be') + '.npy', a.astype(dtype))
np.save('fortran.npy', np.asfortranarray(a))
np.save('samples-first.npy', a.transpose(0, 2, 1).copy())
for n in range(3): np.save(f'event{10 + n}.npy', a[n])
np.save('objects.npy', np.array([{}]))
extras = dict(times=np.arange(32) * 0.5e-9, event=[5, 6, 7], run=2, channel=list('ABCD'), position=np.eye(4, 3),
              start_time=np.asfortranarray(np.arange(12.).reshape(3, 4)), source_phi=[10, 20, np.nan], source_theta=[90, 80, 70])
np.savez('plain.npz', waveform=a, **extras)
np.savez_compressed('packed.npz', waveforms=a.astype('f4'), **extras)
t = np.arange(32)
np.savez('own-times.npz', wf=a, times=np.asfortranarray(t / 2 + c + 4 * e), time=np.zeros(3, 'M8[s]'))
np.savez('seconds.npz', waveform=a, sample=t, dt=0.5e-9, t0=np.arange(12.).reshape(3, 4) * 1e-9)
np.savez('numbered.npz', waveform=a, sample=t)
np.savez('microseconds.npz', waveform=a, t=t * 5e-4)
for n in [1, 2]: np.savez(f'array{n}.npz', waveform=a, dt=1, position=n * np.eye(4, 3), pol=list('HVHV'), delay=[0, 7, 0, 0])
`;

describeNeeding(['python'], 'arrays that NumPy wrote', () => {
  const folder = scratchFolder();
  const at = (name) => join(folder, name);
  const options = () => ({ sampleRate: 2, geometry: fileOf('xyz.csv', 'x,y,z\n0,0,0\n1,0,0\n0,1,0\n0,0,1') });
  beforeAll(() => runPython(WRITE, folder));

  it.each(['lei2', 'bei2', 'lei4', 'bei8', 'lef2', 'bef4', 'lef8', 'fortran'])('reads %s', async (name) => {
    await expectPattern(await imported(at(`${name}.npy`), options()), [0, 1, 2, 3], 1, [0, 1, 2]);
  });

  it('takes other orders of axes only when told', async () => {
    await expect(imported(at('samples-first.npy'), options())).rejects.toThrow(
      /32 channels and the geometry 4.*--axes/,
    );
    const store = await imported(at('samples-first.npy'), {
      ...options(),
      axes: ['event', 'sample', 'channel'],
    });
    await expectPattern(store, [0, 1, 2, 3], 1, [0, 1, 2]);
  });

  it('numbers single events from the names of their files', async () => {
    const store = await imported(
      [10, 11, 12].map((number) => at(`event${number}.npy`)),
      options(),
    );
    expect(store.numbers).toEqual([10, 11, 12]);
    await expectPattern(store, [0, 1, 2, 3], 1);
  });

  it.each(['plain.npz', 'packed.npz'])('needs nothing besides %s', async (name) => {
    const store = await imported(at(name));
    await expectPattern(store, [0, 1, 2, 3], 1, [0, 1, 2]);
    expect(store.sampling.stepNs).toBeCloseTo(0.5, 9);
    expect(store.channels[1]).toMatchObject({ label: 'B', positionM: [0, 1, 0] });
    expect((await store.waveform(1, 'C')).startNs).toBe(6);
    expect(store.headers).toMatchObject([
      { run: 2, event: 5 },
      { source: { direction: { phiDeg: 20, thetaDeg: 80 } } },
      { source: null },
    ]);
  });

  it.each(['own-times.npz', 'seconds.npz'])('finds the step and the start times of %s', async (name) => {
    const store = await imported(at(name), { geometry: options().geometry });
    expect([store.sampling.stepNs, (await store.waveform(1, '2')).startNs]).toEqual([
      expect.closeTo(0.5),
      expect.closeTo(6),
    ]);
  });

  it.each([
    ['numbered.npz', /holds no sample times/],
    ['microseconds.npz', /neither nanoseconds nor seconds/],
  ])('does not take the axis of %s for nanoseconds', async (name, message) => {
    await expect(imported(at(name))).rejects.toThrow(message);
  });

  it('takes polarisations and delays with the positions, and keeps two arrays apart', async () => {
    expect((await imported(at('array1.npz'))).channels[1]).toMatchObject({ pol: 'V', delayNs: 7 });
    await expect(imported([at('array1.npz'), at('array2.npz')])).rejects.toThrow(/other positions/);
  });

  it('refuses pickles, cut arrays and failed checksums', async () => {
    await expect(imported(at('objects.npy'), options())).rejects.toThrow(/holds objects/);
    await expect(
      imported(fileOf('cut.npy', readFileSync(at('lei2.npy')).subarray(0, 500)), options()),
    ).rejects.toThrow(/cut short/);
    const bytes = readFileSync(at('plain.npz'));
    bytes[1000] ^= 1;
    await expect(imported(fileOf('bad.npz', bytes))).rejects.toThrow(/checksum fails/);
  });

  it("runs the manual's xarray example, whose pulse points back", async () => {
    const example = /```python\n(import numpy as np, xarray[^`]*)```/.exec(
      readFileSync('docs/import.md', 'utf8'),
    )[1];
    expect(example.trim().split('\n').length).toBeLessThanOrEqual(10);
    await runPython(`import os, sys; os.chdir(sys.argv[1])\n${example}`, folder);
    const { results } = await boresightJson('skymap', at('mine.zarr'), '--event', 0, '--method', 'plain');
    expect(Math.hypot(results[0].phi - 40, results[0].theta - 100)).toBeLessThan(1.5);
  });
});
