import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { arrayToEnu, bearingOf, enuToArray, placeInArray } from '@/science/geometry/attitude';
import { ecefToPlace, enuBetween, meetEllipsoid, placeToEcef } from '@/science/geometry/geodesy';
import { sunEnu } from '@/science/geometry/sun';

const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));
const within = (min, max) => fc.double({ min, max, noNaN: true });
const place = (latitudeDeg, longitudeDeg, altitudeM) => ({ latitudeDeg, longitudeDeg, altitudeM });
const level = { ...place(0, 0, 0), headingDeg: 0, pitchDeg: 0, rollDeg: 0 };
const rad = (degrees) => (degrees * Math.PI) / 180;

describe('geodesy', () => {
  // The worked examples of EPSG Guidance Note 7-2, methods 9602 and 9837.
  const northSea = place(53 + 48 / 60 + 33.82 / 3600, 2 + 7 / 60 + 46.38 / 3600, 73);

  it('gives the published Earth-fixed and local coordinates', () => {
    expect(placeToEcef(northSea)).toEqual(near([3771793.968, 140253.342, 5124304.349], 2));
    expect(enuBetween(place(55, 5, 200), northSea)).toEqual(near([-189013.869, -128642.04, -4220.171], 2));
  });

  it('returns to the same place, the poles included', () => {
    fc.assert(
      fc.property(within(-90, 90), within(-179, 179), within(-3000, 50000), (...given) => {
        expect(Object.values(ecefToPlace(placeToEcef(place(...given))))).toEqual(near(given, 6));
      }),
    );
  });

  it('meets the equator where the law of sines says', () => {
    const nadirAngle = rad(80);
    const centralAngle = Math.asin(((6378137 + 37000) / 6378137) * Math.sin(nadirAngle)) - nadirAngle;
    const point = meetEllipsoid(place(0, 10, 37000), [Math.sin(nadirAngle), 0, -Math.cos(nadirAngle)]);
    expect(point.latitudeDeg).toBeCloseTo(0, 9);
    expect(rad(point.longitudeDeg - 10)).toBeCloseTo(centralAngle, 10);
    expect(point.distanceM).toBeCloseTo((6378137 * Math.sin(centralAngle)) / Math.sin(nadirAngle), 3);
  });

  it('finds a place on the ground again from a balloon', () => {
    const balloon = place(-78, 166, 37000);
    const enu = enuBetween(balloon, place(-80, 170, 0));
    const point = meetEllipsoid(
      balloon,
      enu.map((metres) => metres / Math.hypot(...enu)),
    );
    expect(Object.values(point)).toEqual(near([-80, 170, Math.hypot(...enu)], 5));
  });

  it('has no point above the horizon, which dips 6.2 degrees at 37 km, nor from inside', () => {
    const down = (degrees) => [Math.cos(rad(degrees)), 0, -Math.sin(rad(degrees))];
    expect(meetEllipsoid(place(0, 0, 37000), down(6.1))).toBeNull();
    expect(meetEllipsoid(place(0, 0, 37000), down(6.2))).not.toBeNull();
    expect(meetEllipsoid(place(0, 0, 37000), down(-60))).toBeNull();
    expect(meetEllipsoid(place(0, 0, -50), down(30))).toBeNull();
  });
});

describe('attitude', () => {
  it.each([
    ['x follows the heading', [1, 0, 0], { headingDeg: 30 }, 0, [30, 0]],
    ['y is to the left', [0, 1, 0], { headingDeg: 30 }, 0, [300, 0]],
    ['the offset is the phi of the forward axis', [1, 1, 0], { headingDeg: 30 }, 45, [30, 0]],
    ['pitch lifts the nose', [1, 0, 0], { headingDeg: 200, pitchDeg: 5 }, 0, [200, 5]],
    ['roll lifts the left side', [0, 1, 0], { headingDeg: 200, rollDeg: 7 }, 0, [110, 7]],
    ['roll spares the forward axis', [0, 1, 0], { headingDeg: 10, pitchDeg: 5, rollDeg: 7 }, 90, [10, 5]],
  ])('%s', (_, vector, lie, offsetDeg, expected) => {
    const over = bearingOf(arrayToEnu(vector, { ...level, ...lie }, offsetDeg));
    expect(Object.values(over)).toEqual(near(expected, 9));
  });

  it('turns back', () => {
    const angle = within(-360, 360);
    fc.assert(
      fc.property(angle, angle, angle, angle, (headingDeg, pitchDeg, rollDeg, offsetDeg) => {
        const attitude = { ...level, headingDeg, pitchDeg, rollDeg };
        const back = enuToArray(arrayToEnu([1, 2, 3], attitude, offsetDeg), attitude, offsetDeg);
        expect(back).toEqual(near([1, 2, 3], 9));
      }),
    );
  });

  it('puts a place in the frame of an array that heads south', () => {
    const attitude = { ...level, ...place(55, 5, 200), headingDeg: 180 };
    const northSea = place(53 + 48 / 60 + 33.82 / 3600, 2 + 7 / 60 + 46.38 / 3600, 73);
    expect(placeInArray(northSea, attitude, 0)).toEqual(near([128642.04, -189013.869, -4220.171], 2));
  });
});

describe('the Sun', () => {
  it("stands where NREL's solar position algorithm puts it in its worked example", () => {
    const time = Date.parse('2003-10-17T12:30:30-07:00') / 1000;
    const { bearingDeg, elevationDeg } = bearingOf(sunEnu(time, place(39.742476, -105.1786, 1830)));
    expect(Math.abs(bearingDeg - 194.34024)).toBeLessThan(0.015);
    expect(Math.abs(elevationDeg - 39.872)).toBeLessThan(0.015);
  });

  it('circles the South Pole at the tilt of the axis at midsummer', () => {
    for (const hour of ['03', '15']) {
      const time = Date.parse(`2025-12-21T${hour}:00Z`) / 1000;
      expect(bearingOf(sunEnu(time, place(-90, 0, 0))).elevationDeg).toBeCloseTo(23.436, 2);
    }
  });
});
