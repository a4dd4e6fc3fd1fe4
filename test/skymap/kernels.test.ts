import fc from 'fast-check';
import { expect, it } from 'vitest';
import { createRows, inverseTransformRows, transformRows } from '@/science/signal/fast-fourier';
import { transform } from '@/science/signal/fourier';
import { correlationMaps } from '@/science/skymap/correlation-map';
import { skyGrid } from '@/science/skymap/grid';
import { planMap } from '@/science/skymap/map-plan';
import { arrayOf, burst, channelsAt, eventFrom, gaussians, rowOf } from './arrays';
import { referenceMap } from './reference';

const seeds = fc.nat(1e6);

it('transforms any number of rows of any size as fft.js does, and back', () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 3, max: 12 }),
      fc.integer({ min: 1, max: 9 }),
      seeds,
      (power, count, seed) => {
        const [size, normal] = [2 ** power, gaussians(seed)];
        const empty = createRows(count, size);
        const [re, im] = [empty.re.map(normal), empty.im.map(normal)];
        const rows = { size, re: re.slice(), im: im.slice() };
        transformRows(rows);
        const last = (count - 1) * size;
        const expected = transform(
          Float64Array.from({ length: 2 * size }, (_, at) => (at % 2 ? im : re)[last + (at >> 1)]),
        );
        const worst = Math.max(
          ...expected.map((part, at) => Math.abs(part - (at % 2 ? rows.im : rows.re)[last + (at >> 1)])),
        );
        expect(worst).toBeLessThan(1e-5 * Math.sqrt(size));
        inverseTransformRows(rows);
        expect(re.every((part, at) => Math.abs(rows.re[at] / size - part) < 1e-5)).toBe(true);
      },
    ),
  );
});

const scenes = fc.record({
  seed: seeds,
  channels: fc.integer({ min: 2, max: 7 }),
  count: fc.integer({ min: 330, max: 700 }),
  sizeM: fc.constantFrom(0.5, 2, 4),
  upsample: fc.integer({ min: 1, max: 5 }),
  refractiveIndex: fc.constantFrom(1, 1.74),
  distanceM: fc.constantFrom(null, 15, 1e6),
  offsetNs: fc.constantFrom(0, 6),
  masked: fc.boolean(),
  events: fc.integer({ min: 1, max: 5 }),
});

/** Noise is made of bursts, so that it is band-limited as a receiver's is. */
function makeScene(scene) {
  const normal = gaussians(scene.seed);
  const positions = Array.from({ length: scene.channels }, () =>
    [0, 1, 2].map(() => (scene.sizeM * normal()) / 2),
  );
  const channels = channelsAt(positions, (at) => ({
    delayNs: scene.offsetNs * normal(),
    azimuthDeg: scene.masked ? 331.3 + 19 * at : null,
  }));
  const array = arrayOf(channels, scene);
  const recordings = Array.from({ length: scene.events }, (_, index) => {
    const blips = channels.map(() => Array.from({ length: 12 }, () => [60 + 20 * normal(), normal()]));
    const extra = (channel, ns) =>
      100 + blips[channel].reduce((sum, [atNs, height]) => sum + height * burst(ns - atNs), 0);
    const startNs = channels.map(() => scene.offsetNs * normal());
    const event = eventFrom(array, [10, 100], { amplitude: 4, noise: 0, startNs, extra });
    const rows = channels.map((_, at) => (index === 1 && at === 2 ? null : rowOf(event, array, at)));
    return { rows, openedNs: event.startNs.map((start, at) => start - channels[at].delayNs) };
  });
  return { array, recordings };
}

it('maps any array as the plain reference does', () => {
  const grid = skyGrid({ step: 7 });
  fc.assert(
    fc.property(scenes, (scene) => {
      const { array, recordings } = makeScene(scene);
      const maps = correlationMaps(planMap(array, grid, scene.upsample), recordings, { withNodes: true });
      recordings.forEach((recording, at) => {
        const expected = referenceMap(array, recording, grid, scene.upsample);
        const misses = expected.filter(
          (node, place) => !(Math.abs(node - maps[at].sum[place]) < 3e-3 * array.pairs.length),
        );
        // In single precision, a delay that lies halfway between two steps may round the other way.
        expect(misses.length).toBeLessThanOrEqual(4);
      });
    }),
    { numRuns: 30 },
  );
});

it('maps events that start whole samples apart together, each as it is mapped alone', () => {
  const { array, recordings } = makeScene({
    seed: 1,
    channels: 5,
    count: 400,
    sizeM: 2,
    offsetNs: 6,
    events: 4,
  });
  const shifted = recordings.map(({ rows }, event) => ({
    rows: rows.map((row) => row ?? rows[0]),
    openedNs: Float64Array.from(rows, (_, channel) => 0.41 * channel + (channel * 37 * event) / 3),
  }));
  const plan = planMap(array, skyGrid({ step: 10 }), 3);
  const alone = shifted.flatMap((recording) => correlationMaps(plan, [recording], { withNodes: true }));
  expect(correlationMaps(plan, shifted, { withNodes: true })).toEqual(alone);
});

it('gives an event the same map, bit for bit, whatever it is batched with', () => {
  const grid = skyGrid({ step: 10 });
  fc.assert(
    fc.property(scenes, (scene) => {
      const { array, recordings } = makeScene({ ...scene, events: 4 });
      const plan = planMap(array, grid, scene.upsample);
      const [alone] = correlationMaps(plan, [recordings[2]], { withNodes: true });
      expect(correlationMaps(plan, recordings, { withNodes: true })[2]).toEqual(alone);
    }),
    { numRuns: 8 },
  );
});
