import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { separationDeg } from '@/science/geometry/vectors';
import {
  arrayOf,
  burst,
  channelsAt,
  eventFrom,
  gaussians,
  latenessNs,
  pointerFor,
  rowOf,
  SCATTERED,
} from './arrays';

const SOURCE = [212.3, 71.6];
const missDeg = ({ phi, theta }, [phiDeg, thetaDeg] = SOURCE) =>
  separationDeg({ phiDeg: phi, thetaDeg: theta }, { phiDeg, thetaDeg });
const scattered = arrayOf(channelsAt(SCATTERED));
const seeds = (count) => Array.from({ length: count }, (_, seed) => seed);

describe.each([
  ['plain', 0.8],
  ['refined', 0.15],
])('the %s method', (method, withinDeg) => {
  it.each([[0.2, 90], [359.8, 123], SOURCE, [80, 4]])('finds a pulse from %d, %d', (...direction) => {
    const result = pointerFor(scattered, { method })(eventFrom(scattered, direction));
    expect(missDeg(result, direction)).toBeLessThan(withinDeg);
    expect(result.phi).toBeLessThan(360);
    expect(result.warnings).toEqual([]);
  });

  it('allows for cables, start times, the refractive index and a near source together', () => {
    const channels = channelsAt(SCATTERED, (at) => ({ delayNs: 500 + 3.37 * at }));
    const array = arrayOf(channels, { refractiveIndex: 1.5, distanceM: 12 });
    const event = eventFrom(array, SOURCE, { startNs: SCATTERED.map((_, at) => 520 - 4.81 * at) });
    expect(missDeg(pointerFor(array, { method })(event))).toBeLessThan(withinDeg);
  });

  it('leaves out and lists dead and NaN channels, and draws no NaN', () => {
    const event = eventFrom(scattered, SOURCE);
    rowOf(event, scattered, 1).fill(7);
    rowOf(event, scattered, 4)[100] = NaN;
    const result = pointerFor(scattered, { method })(event);
    expect(result.leftOut).toEqual([
      { channel: 'c1', reason: 'dead' },
      { channel: 'c4', reason: 'no-data' },
    ]);
    expect(missDeg(result)).toBeLessThan(2 * withinDeg);
    expect(result.draw().values.every(Number.isFinite)).toBe(true);
    expect(result.draw().coverage[0]).toBe(15);
  });

  it('gives a problem, not a direction, when no pair is left', () => {
    const event = eventFrom(scattered, SOURCE);
    event.samples.fill(0, scattered.sampling.count);
    expect(pointerFor(scattered, { method })(event)).toMatchObject({
      phi: null,
      problem: expect.stringMatching(/7 of 8/),
    });
  });

  it('gives a problem where every azimuth searched is masked', () => {
    const array = arrayOf(channelsAt(SCATTERED, () => ({ azimuthDeg: 0 })));
    const result = pointerFor(array, { method, phiRange: [150, 210] })(eventFrom(array, SOURCE));
    expect(result).toMatchObject({ phi: null, problem: expect.stringMatching(/--phi-range/) });
  });

  it('gives only finite numbers, however odd the array and its records', () => {
    const odd = fc.record({
      antennas: fc.integer({ min: 2, max: 5 }),
      sizeM: fc.constantFrom(0, 0.01, 1, 3),
      count: fc.constantFrom(8, 9, 33, 260, 300),
      amplitude: fc.constantFrom(0, 10, 1e6),
      noise: fc.constantFrom(0, 1),
      distanceM: fc.constantFrom(null, 0.5),
      hum: fc.constantFrom(0, 0.01, Math.PI * 3),
      thetaRange: fc.constantFrom(undefined, [0, 0], [179, 180]),
    });
    fc.assert(
      fc.property(odd, ({ antennas, sizeM, hum, thetaRange, ...rest }) => {
        const array = arrayOf(
          channelsAt(
            SCATTERED.slice(0, antennas).map((point) => point.map((metres) => (metres * sizeM) / 3)),
          ),
          rest,
        );
        const startNs = Array(antennas).fill(80 - rest.count / 6);
        const event = eventFrom(array, SOURCE, {
          ...rest,
          startNs,
          extra: (_, ns) => 5 * Math.cos(hum * ns),
        });
        const { draw, ...result } = pointerFor(array, { method, thetaRange, step: 10 })(event);
        const numbers = [
          ...Object.values(result),
          ...result.nextPeaks.flatMap(Object.values),
          ...(draw()?.values ?? []),
        ];
        expect(numbers.filter((value) => typeof value === 'number' && !Number.isFinite(value))).toEqual([]);
        if (sizeM === 0 && result.phi !== null && !thetaRange) expect(result.ambiguous).toBe(true);
      }),
      { numRuns: 150 },
    );
  });

  it('does not depend on the unit of the samples', () => {
    const event = eventFrom(scattered, SOURCE);
    for (const factor of [1e-12, 1e12]) {
      const scaled = { ...event, samples: event.samples.map((sample) => sample * factor) };
      expect(missDeg(pointerFor(scattered, { method })(scaled))).toBeLessThan(withinDeg);
    }
  });

  it.each([
    ['upright', ([x, , z]) => [x, 0, z], [360 - SOURCE[0], SOURCE[1]]],
    ['level', ([x, y]) => [x, y, 0], [SOURCE[0], 180 - SOURCE[1]]],
  ])('flags the mirror image of a flat array that is %s', (_, flatten, mirror) => {
    const array = arrayOf(channelsAt(SCATTERED.map(flatten)));
    const { ambiguous, nextPeaks, ...first } = pointerFor(array, { method })(eventFrom(array, SOURCE));
    const [near, far] = [first, nextPeaks[0]].sort((a, b) => missDeg(a) - missDeg(b));
    expect(ambiguous).toBe(true);
    expect(Math.max(missDeg(near), missDeg(far, mirror))).toBeLessThan(1.5);
  });
});

describe('the refined method', () => {
  const point = pointerFor(scattered);

  it('states errors that hold two thirds of the true ones', () => {
    const pulls = seeds(120).flatMap((seed) => {
      const { phi, theta, phiError, thetaError } = point(
        eventFrom(scattered, SOURCE, { seed, amplitude: 6 }),
      );
      return [(phi - SOURCE[0]) / phiError, (theta - SOURCE[1]) / thetaError];
    });
    const share = pulls.filter((pull) => Math.abs(pull) < 1).length / pulls.length;
    expect(share).toBeGreaterThan(0.58);
    expect(share).toBeLessThan(0.78);
  });

  it('times the pulse at the origin, and peaks its map on the direction', () => {
    const result = point(eventFrom(scattered, SOURCE));
    const { values, grid } = result.draw();
    const top = values.indexOf(values.reduce((most, node) => Math.max(most, node)));
    expect(Math.abs(result.pulseTimeNs - 80)).toBeLessThan(0.4);
    expect(
      missDeg({ phi: grid.phiDeg[top % 360], theta: grid.thetaDeg[Math.floor(top / 360)] }),
    ).toBeLessThan(1);
  });

  it('points a pulse that has no noise', () => {
    const result = point(eventFrom(scattered, SOURCE, { noise: 0 }));
    expect(missDeg(result)).toBeLessThan(0.005);
    expect(result).toMatchObject({ detected: true, ambiguous: false, leftOut: [] });
  });

  it.each([
    ['noise', () => 0],
    ['a carrier', (channel, ns) => 5 * Math.cos(2.9 * ns + channel)],
    ['a glitch in one channel', (channel, ns) => (channel === 3 ? 80 * burst(ns - 50) : 0)],
  ])('gives %s no direction', (_, extra) => {
    const results = seeds(30).map((seed) =>
      point(eventFrom(scattered, SOURCE, { seed, amplitude: 0, extra })),
    );
    expect(results.filter(({ detected, phi }) => detected || phi !== null).length).toBeLessThanOrEqual(1);
  });

  it('does not take records padded with zeros for a pulse', () => {
    const detections = seeds(15).filter((seed) => {
      const event = eventFrom(scattered, SOURCE, { seed, amplitude: 0 });
      SCATTERED.forEach((_, channel) => rowOf(event, scattered, channel).fill(0, 200));
      return point(event).detected;
    });
    expect(detections.length).toBeLessThanOrEqual(1);
  });

  it('subtracts two carriers, names them, and finds the pulse under them', () => {
    const extra = (channel, ns) =>
      30 * Math.cos(2 * Math.PI * 0.4617 * ns + channel) +
      4 * Math.sin(2 * Math.PI * 0.7333 * ns - 2 * channel);
    const result = point(eventFrom(scattered, SOURCE, { amplitude: 6, extra }));
    expect(result.carriersMhz.map(Math.round)).toEqual([462, 733]);
    expect(missDeg(result)).toBeLessThan(0.3);
  });

  describe('beside a modulated carrier', () => {
    const TRANSMITTER = [40, 100];
    const fromTransmitter = (wave) => (channel, ns) =>
      wave(ns - latenessNs(SCATTERED[channel], TRANSMITTER, scattered.wavefront));
    const waves = {
      amplitude: (ns) => 20 * (1 + 0.5 * Math.cos(0.05 * ns)) * Math.cos(2.9 * ns),
      phase: (ns) => 20 * Math.cos(2.9 * ns + 3 * Math.sin(0.02 * ns)),
    };

    it.each(Object.keys(waves))('finds the pulse, and none without it, when the %s changes', (name) => {
      const extra = fromTransmitter(waves[name]);
      const at = (amplitude) =>
        seeds(8).map((seed) => point(eventFrom(scattered, SOURCE, { seed, amplitude, extra })));
      expect(Math.max(...at(6).map((result) => missDeg(result)))).toBeLessThan(0.6);
      expect(at(0).filter(({ detected }) => detected)).toEqual([]);
    });

    it('doubts the click with which it changes phase', () => {
      const extra = fromTransmitter((ns) => 20 * Math.cos(2.9 * ns + (ns > 60 ? 2 : 0)));
      const result = point(eventFrom(scattered, SOURCE, { amplitude: 0, extra }));
      expect(missDeg(result, TRANSMITTER)).toBeLessThan(2);
      expect(result).toMatchObject({
        ambiguous: true,
        warnings: expect.arrayContaining([expect.stringMatching(/modulated carrier/)]),
      });
    });

    it('is never confident of one as wide as the band', () => {
      const tones = seeds(200).map(gaussians(5));
      const hiss = (ns) =>
        tones.reduce((sum, phase, at) => sum + 0.1 * Math.cos((2 + 0.02 * at) * ns + 9 * phase), 0);
      const result = point(eventFrom(scattered, SOURCE, { amplitude: 0, extra: fromTransmitter(hiss) }));
      expect(result).toMatchObject({ ambiguous: true, warnings: [expect.stringMatching(/lasts through/)] });
    });
  });

  it('does not take noise in a narrow band for a pulse', () => {
    const detections = seeds(25).filter((seed) => {
      const normal = gaussians(seed);
      const parts = SCATTERED.map(() => seeds(20).map(() => [normal(), normal()]));
      const extra = (channel, ns) =>
        parts[channel].reduce(
          (sum, [a, b], at) =>
            sum + a * Math.cos((3 + 0.025 * at) * ns) + b * Math.sin((3 + 0.025 * at) * ns),
          0,
        );
      return point(eventFrom(scattered, SOURCE, { amplitude: 0, noise: 0, extra })).detected;
    });
    expect(detections.length).toBeLessThanOrEqual(1);
  });

  it('does not take the ends of drifting records for a pulse', () => {
    const extra = (channel, ns) => 0.2 * ns * Math.cos(channel);
    const results = seeds(10).map((seed) =>
      point(eventFrom(scattered, SOURCE, { seed, amplitude: 0, extra })),
    );
    expect(results.filter(({ detected, warnings }) => detected || warnings.length > 0)).toEqual([]);
  });

  it.each([60, 78, 84, 96, 102])(
    'gives the upper twin of a source at theta %d on a level array, and flags the lower',
    (theta) => {
      const array = arrayOf(channelsAt(SCATTERED.map(([x, y]) => [x, y, 2])));
      const { ambiguous, nextPeaks, ...first } = pointerFor(array)(
        eventFrom(array, [33, theta], { amplitude: 40 }),
      );
      const upper = Math.min(theta, 180 - theta);
      expect(ambiguous).toBe(true);
      expect(Math.max(missDeg(first, [33, upper]), missDeg(nextPeaks[0], [33, 180 - upper]))).toBeLessThan(1);
      expect(pointerFor(array, { thetaRange: [0, 90] })(eventFrom(array, [33, upper])).ambiguous).toBe(false);
    },
  );

  it('flags the mirror of a source close to the plane of an upright array', () => {
    const array = arrayOf(channelsAt(SCATTERED.map(([x, , z]) => [x, x, z])));
    const { ambiguous, phi, nextPeaks } = pointerFor(array)(eventFrom(array, [53, 70], { amplitude: 40 }));
    expect([ambiguous, ...[phi, nextPeaks[0].phi].map(Math.round).sort()]).toEqual([true, 37, 53]);
  });

  it('does not take a ringing pulse for a carrier', () => {
    const extra = (_, ns) =>
      ns > 50 ? 60 * Math.exp((50 - ns) / 12) * Math.sin(2 * Math.PI * 0.3 * (ns - 50)) : 0;
    expect(point(eventFrom(scattered, SOURCE, { amplitude: 0, extra })).carriersMhz).toEqual([]);
  });

  it('leaves out a saturated channel', () => {
    const event = eventFrom(scattered, SOURCE);
    const clipped = rowOf(event, scattered, 2);
    clipped.set(clipped.map((sample) => Math.min(Math.max(sample, -2), 2)));
    expect(point(event).leftOut).toEqual([{ channel: 'c2', reason: 'saturated' }]);
  });

  it('is never confident when the cable delays are wrong by many periods', () => {
    const confident = seeds(12).filter((seed) => {
      const real = arrayOf(
        channelsAt(SCATTERED, (at) => ({ delayNs: 4 * Math.sin(7.7 * at * (seed + 1) + at * at) })),
      );
      const { detected, ambiguous } = point(eventFrom(real, SOURCE, { seed }));
      return detected && !ambiguous;
    });
    expect(confident).toEqual([]);
  });

  it('points with directional antennas whose boresights it was not told', () => {
    const positions = seeds(40).map((at) => [2 * Math.cos(at * 0.157), 2 * Math.sin(at * 0.157), at % 3]);
    const array = arrayOf(channelsAt(positions));
    const result = pointerFor(array)(
      eventFrom(array, SOURCE, { amplitude: (at) => (at >= 16 && at < 31 ? 15 : 0) }),
    );
    expect(result).toMatchObject({ detected: true, ambiguous: false });
    expect(missDeg(result)).toBeLessThan(0.3);
  });

  it('doubts a direction on which only three antennas of four agree', () => {
    const late = arrayOf(channelsAt(SCATTERED.slice(0, 4), (at) => ({ delayNs: at === 3 ? 60 : 0 })));
    const result = pointerFor(arrayOf(channelsAt(SCATTERED.slice(0, 4))))(eventFrom(late, SOURCE));
    expect(result).toMatchObject({ ambiguous: true, warnings: [expect.stringMatching(/three antennas/)] });
  });

  it('widens its errors, and says so, when the arrival times do not fit', () => {
    const real = arrayOf(channelsAt(SCATTERED, (at) => ({ delayNs: 0.1 * Math.sin(5 * at * at) })));
    const [wrong, right] = [real, scattered].map((array) =>
      point(eventFrom(array, SOURCE, { amplitude: 40 })),
    );
    expect(wrong.warnings).toEqual([expect.stringMatching(/worse than noise/)]);
    expect(wrong.thetaError).toBeGreaterThan(3 * right.thetaError);
  });

  it('says that one string does not fix the azimuth', () => {
    const array = arrayOf(channelsAt([0, 1, 2.1, 3.5].map((z) => [0, 0, z])));
    const result = pointerFor(array)(eventFrom(array, SOURCE));
    expect(result).toMatchObject({ detected: true, ambiguous: true });
    expect(result.phiError).toBeGreaterThan(60);
    expect(Math.abs(result.theta - SOURCE[1])).toBeLessThan(0.3);
  });

  it('warns of a source just outside the range, and of antennas across depths of ice', () => {
    const outside = pointerFor(scattered, { phiRange: [180, 212] })(eventFrom(scattered, SOURCE));
    expect(outside.phi).toBeCloseTo(212, 6);
    expect(outside.warnings.join()).toMatch(/edge of the range/);
    const deep = arrayOf(channelsAt(SCATTERED.map(([x, y, z]) => [x, y, 3 * z])), { refractiveIndex: 1.3 });
    expect(pointerFor(deep)(eventFrom(deep, SOURCE)).warnings.join()).toMatch(/rays bend/);
  });

  it('refuses to search the whole sky with positions in millimetres, but searches a patch of a wide array', () => {
    const arrayTimes = (factor) =>
      arrayOf(channelsAt(SCATTERED.map((point) => point.map((metres) => factor * metres))));
    expect(() => pointerFor(arrayTimes(1000))(eventFrom(scattered, SOURCE))).toThrow(
      /^run\.zarr.*too far apart.*unit/,
    );
    const wide = arrayTimes(100);
    const startNs = wide.channels.map(({ positionM }) =>
      Math.round(latenessNs(positionM, SOURCE, wide.wavefront)),
    );
    const result = pointerFor(wide, { phiRange: [211, 214], thetaRange: [70, 73] })(
      eventFrom(wide, SOURCE, { startNs }),
    );
    expect(missDeg(result)).toBeLessThan(0.005);
  });

  it('takes the subarray that heard the pulse', () => {
    const channels = channelsAt([...SCATTERED, ...SCATTERED.map(([x, y, z]) => [y, z, x + 1])], (at) => ({
      subarray: at < 8 ? 'quiet' : 'loud',
    }));
    const array = arrayOf(channels);
    expect(
      missDeg(pointerFor(array)(eventFrom(array, SOURCE, { amplitude: (at) => (at < 8 ? 0 : 10) }))),
    ).toBeLessThan(0.15);
  });
});
