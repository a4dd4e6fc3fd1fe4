import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { pairDelayNs, sourceToward } from '@/science/geometry/delays';
import { pairMask } from '@/science/geometry/masks';
import { antennaPairs, defaultPairSeparationDeg, polarisationsOf } from '@/science/geometry/pairs';
import { phaseCentreOfFace, pueoChannels } from '@/science/geometry/pueo';
import { directionOf, separationDeg, unitVector, wrapDeg } from '@/science/geometry/vectors';
import { skyGrid } from '@/science/skymap/grid';
import { channelsAt } from '../skymap/arrays';

describe('directions', () => {
  it('have phi from +x towards +y, and theta from +z', () => {
    expect(directionOf([0, 2, 0])).toEqual({ phiDeg: 90, thetaDeg: 90 });
    expect(directionOf([0, -1, -1])).toEqual({ phiDeg: 270, thetaDeg: 135 });
  });

  it('survive the way to a vector and back', () => {
    const angle = (max) => fc.double({ min: 0, max, noNaN: true });
    fc.assert(
      fc.property(angle(360), angle(180), (phiDeg, thetaDeg) => {
        expect(
          separationDeg(directionOf(unitVector({ phiDeg, thetaDeg })), { phiDeg, thetaDeg }),
        ).toBeLessThan(1e-9);
      }),
    );
  });

  it('never wrap to 360', () => {
    expect([-1e-20, 360, -10, 725].map(wrapDeg)).toEqual([0, 0, 350, 5]);
  });
});

describe('delays', () => {
  const below = { phiDeg: 57, thetaDeg: 120 };

  it('bring a source below the horizon to the lower antenna first', () => {
    // 3 m x sin 30° = 1.5 m of path, at 3.33564 ns per metre.
    const source = { kind: 'direction', direction: below };
    expect(pairDelayNs([0, 0, 0], [0, 0, 3], source, 1)).toBeCloseTo(-5.00346, 5);
    expect(pairDelayNs([0, 0, 0], [0, 0, 3], source, 2)).toBeCloseTo(-10.00692, 5);
  });

  it('follow the true paths from a near source', () => {
    // A 3-4-5 triangle: the second antenna is 1 m farther.
    const source = sourceToward(
      { phiDeg: 0, thetaDeg: 90 },
      { originM: [1, 0, 0], distanceM: 3, refractiveIndex: 1 },
    );
    expect(pairDelayNs([0, 0, 0], [0, 0, 3], source, 1)).toBeCloseTo(-3.33564, 5);
  });
});

describe('masks', () => {
  const seen = (a, b, halfWidth) => {
    const phiDeg = Float64Array.from({ length: 360 }, (_, phi) => phi);
    const mask = pairMask({ azimuthDeg: a }, { azimuthDeg: b }, phiDeg, halfWidth);
    return [...phiDeg].filter((phi) => mask[phi]);
  };

  it('keep the overlap, ends included, across 360', () => {
    expect(seen(355, 5, 7)).toEqual([0, 1, 2, 358, 359]);
  });

  it('mask everything without an overlap, and nothing without boresights', () => {
    expect(seen(0, 120, 50)).toEqual([]);
    expect(seen(null, null, 50)).toHaveLength(360);
  });
});

describe('the PUEO preset', () => {
  const channels = pueoChannels();

  it('moves a face 0.3 m horizontally towards the axis', () => {
    const [x, y, z] = phaseCentreOfFace([0.9, -1.2, 4]);
    expect([x, y, z].map((part) => Number(part.toFixed(9)))).toEqual([0.72, -0.96, 4]);
  });

  it.each([
    ['101H', 1.188, 0, 5.114],
    ['102V', 1.076821, 0.261538, 4.476],
    ['423H', 2.295825, -0.523638, 0],
    ['324V', 2.295502, -0.261893, 0.728],
  ])('puts %s within a millimetre of its documented phase centre', (label, rho, phi, z) => {
    const { positionM } = channels.find((channel) => channel.label === label);
    const offM = Math.hypot(
      positionM[0] - rho * Math.cos(phi),
      positionM[1] - rho * Math.sin(phi),
      positionM[2] - z,
    );
    expect(offM).toBeLessThan(1e-3);
  });

  it('has 912 pairs in each polarisation, up to 37.5° apart', () => {
    expect(defaultPairSeparationDeg(channels)).toBe(37.5);
    expect(antennaPairs(channels, 37.5)).toHaveLength(2 * 912);
    expect(polarisationsOf([...channels].reverse())).toEqual(['H', 'V']);
  });
});

it('pairs channels only within one subarray', () => {
  const channels = channelsAt(Array(4).fill([0, 0, 0])).map((channel, at) => ({
    ...channel,
    subarray: 'abab'[at],
  }));
  expect(antennaPairs(channels, 45)).toEqual([
    [0, 2],
    [1, 3],
  ]);
  expect(defaultPairSeparationDeg(channels)).toBe(45);
});

describe('the grid', () => {
  it('has theta 0 to 179 and phi 0 to 359 by default', () => {
    const { thetaDeg, phiDeg } = skyGrid({ step: 1 });
    expect([thetaDeg.length, thetaDeg.at(-1), phiDeg.length, phiDeg.at(-1)]).toEqual([180, 179, 360, 359]);
  });

  it('includes both ends of a range, and wraps', () => {
    const { thetaDeg, phiDeg } = skyGrid({ step: 0.1, thetaRange: [80, 95], phiRange: [350, 10] });
    expect([thetaDeg.length, thetaDeg.at(-1), phiDeg.length, phiDeg.at(-1)]).toEqual([151, 95, 201, 370]);
  });

  it('refuses a size past its limit', () => {
    expect(() => skyGrid({ step: 0.001 })).toThrow(/limit of 8 million.*--step/);
  });
});
