// Stores of format version 1, which every later Boresight must open. They hold make_ms.py's raster of 4 x 4 points.
import { expect, it } from 'vitest';
import { call } from './support';

it('opens a pointing file of version 1', async () => {
  const path = 'test/fixtures/formats/point-v1.zarr';
  expect((await call('openPoint', { path })).dictionary).toEqual({
    ddi_0: { map_0: { scans: [1, 2], ant: { ea02: ['ea01'] } } },
  });
  const { time, lm } = await call('track', { path, antenna: 'ea02' });
  expect([time.length, time[0], lm[0], lm.at(-1)]).toEqual([
    32,
    5.2e9 - 0.25,
    expect.closeTo(-7.5e-4, 12),
    expect.closeTo(7.5e-4, 12),
  ]);
});

it('opens a holography file of version 1', async () => {
  const path = 'test/fixtures/formats/holog-v1.zarr';
  const { beams, antennas, hasAstrohackFaults } = await call('openHolog', { path });
  expect(beams).toMatchObject([{ antenna: 'ea02', samples: 16, references: ['ea01'] }]);
  expect(hasAstrohackFaults).toBe(false);
  const [a, b] = antennas.map(({ placeM }) => placeM);
  expect(Math.hypot(a[0] - b[0], a[1] - b[1])).toBeCloseTo(Math.hypot(40, 10, 4), 1);
  const { amplitude, phaseRad, diameterM } = await call('beam', { path, pol: 'xx' });
  expect([amplitude[0], phaseRad[0], diameterM]).toEqual(
    [Math.exp(-(0.75 ** 2)), -0.375, 25].map((value) => expect.closeTo(value, 6)),
  );
});
