// Stores as version 1 wrote them: five antennas, and two pulses from phi 40, theta 100.
import { expect, it } from 'vitest';
import { headerAt } from '@/datasets/events/headers';
import { openEvents } from '@/datasets/events/open';
import { readStoredMap, readStoredSkymaps } from '@/datasets/skymap/read';
import { boresightJson } from '../support/run';

it('opens events of version 1 whole', async () => {
  const path = 'test/fixtures/formats/events-v1.zarr';
  const events = await openEvents(path);
  expect(events.instrument.channels[3]).toMatchObject({
    label: 'd',
    pol: 'V',
    positionM: [0.2, 0.3, 1.6],
    delayNs: 3,
  });
  expect(headerAt(await events.headers(), 1)).toMatchObject({
    run: 1,
    event: 2,
    trigger: 'radio',
    attitude: { altitudeM: 37_000, headingDeg: 40.5 },
  });
  const { results } = await boresightJson('skymap', path);
  expect(results.map(({ phi, theta }) => [Math.round(phi), Math.round(theta)])).toEqual(
    Array(2).fill([40, 100]),
  );
});

it('opens skymaps of version 1 whole', async () => {
  const path = 'test/fixtures/formats/skymap-v1.zarr';
  const { results, options } = await readStoredSkymaps(path);
  expect(results).toMatchObject([1, 2].map((event) => ({ event, pol: 'V', phi: 40, theta: 100 })));
  expect(options).toMatchObject({ method: 'plain', step: 2 });
  const { grid, values, coverage } = await readStoredMap(path, 1);
  expect([[...grid.phiDeg], [...coverage]]).toEqual([[36, 38, 40, 42, 44], Array(5).fill(10)]);
  expect(values.indexOf(Math.max(...values))).toBe(12);
});
