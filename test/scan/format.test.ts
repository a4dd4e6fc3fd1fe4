import { expect, it } from 'vitest';
import { boresightJson } from '../support/run';

it('opens a scan of format version 1, whose run has gone', async () => {
  const { results } = await boresightJson('review', 'test/fixtures/formats/scan-v1.zarr');
  expect(results).toMatchObject([
    { run: 7, event: 1, pol: 'V', detected: true, phi: expect.closeTo(21.464, 3), leftOut: '101V (dead)' },
    { event: 2, status: 'damaged', phi: null, dataset: 'run7.zarr' },
    { event: 3, theta: expect.closeTo(80.619, 3), thetaError: expect.closeTo(0.047, 3) },
  ]);
});
