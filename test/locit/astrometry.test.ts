import { describe, expect, it } from 'vitest';
import { apparentSiderealTimeRad, earthRotationAngleRad, RAD_PER_ARCSEC } from '@/science/astrometry/earth';
import { siteOf } from '@/science/astrometry/site';
import { elevationRad, j2000ToCirs } from '@/science/astrometry/sky';
import { wrapRad } from '@/science/fit/angles';
import { solveLeastSquares } from '@/science/fit/least-squares';
import { toItrf } from '@/science/locit/frames';
import { describeNeeding } from '../support/needs';
import { corpusText } from './corpus';

const arcseconds = (differenceRad) => Math.abs(wrapRad(differenceRad)) / RAD_PER_ARCSEC;

describeNeeding(['corpus'], 'astrometry', () => {
  it('matches astropy at 24 sites, times and directions', () => {
    const vectors = JSON.parse(corpusText('astrometry_vectors.json'));
    expect(vectors).toHaveLength(24);
    for (const {
      site_itrf_m: itrf,
      mjd_utc: mjd,
      j2000_rad: j2000,
      cirs_rad: cirs,
      ...expected
    } of vectors) {
      const { longitudeRad, latitudeRad } = siteOf(itrf);
      const { raRad, decRad } = j2000ToCirs({ raRad: j2000[0], decRad: j2000[1] }, mjd);
      const hourAngleRad = earthRotationAngleRad(mjd) + longitudeRad - raRad;
      expect(
        Math.hypot(arcseconds(raRad - cirs[0]) * Math.cos(decRad), arcseconds(decRad - cirs[1])),
      ).toBeLessThan(1);
      expect(
        arcseconds(apparentSiderealTimeRad(mjd) + longitudeRad - expected.local_apparent_sidereal_time_rad),
      ).toBeLessThan(15);
      expect(arcseconds(hourAngleRad - expected.hour_angle_rad)).toBeLessThan(15);
      expect(
        arcseconds(elevationRad(hourAngleRad, decRad, latitudeRad) - expected.elevation_rad),
      ).toBeLessThan(15);
    }
  });
});

describe('the local frame', () => {
  it("turns a real VLA solution into the ITRF correction that astrohack's tutorial prints", () => {
    const local = { value: [-2.98945e-11 * 299792458, -1.22589e-11 * 299792458, 0], error: [0, 0, 0] };
    const [x, y] = toItrf(local, 0, (-107.628134 * Math.PI) / 180).value;
    expect([1000 * x, 1000 * y]).toEqual([expect.closeTo(-0.79, 2), expect.closeTo(9.65, 2)]);
  });
});

describe('least squares', () => {
  const line = { columns: 2, values: Float64Array.of(1, 0, 1, 1, 1, 2) };

  it('fits a line, ignoring a sample of no weight', () => {
    const { parameters, inverse } = solveLeastSquares(line, Float64Array.of(1, 3, 99), {
      weights: Float64Array.of(1, 1, 0),
    });
    expect([...parameters, ...inverse]).toEqual(
      [1, 2, 1, -1, -1, 2].map((value) => expect.closeTo(value, 12)),
    );
  });

  it('refuses a line through one point', () => {
    expect(
      solveLeastSquares(line, Float64Array.of(1, 3, 5), { weights: Float64Array.of(0, 1, 0) }),
    ).toBeNull();
  });
});
