// The Earth's orientation in closed form. UT1 and TT are taken as UTC, which is good to 15 arcseconds.
import { positiveRad, TURN_RAD } from '../fit/angles';
import { RAD_PER_DEG } from '../geometry/vectors';

export const RAD_PER_ARCSEC = RAD_PER_DEG / 3600;
const J2000_MJD = 51544.5;

export const centuriesSinceJ2000 = (mjd: number): number => (mjd - J2000_MJD) / 36525;

/** The four largest terms of the nutation, with the mean obliquity and the Sun's mean longitude. */
export function nutationAt(mjd: number) {
  const centuries = centuriesSinceJ2000(mjd);
  const node = (125.04452 - 1934.136261 * centuries) * RAD_PER_DEG;
  const sun = (280.4665 + 36000.7698 * centuries) * RAD_PER_DEG;
  const moon = (218.3165 + 481267.8813 * centuries) * RAD_PER_DEG;
  const { sin, cos } = Math;
  return {
    longitudeRad:
      (-17.2 * sin(node) - 1.32 * sin(2 * sun) - 0.23 * sin(2 * moon) + 0.21 * sin(2 * node)) *
      RAD_PER_ARCSEC,
    obliquityRad:
      (9.2 * cos(node) + 0.57 * cos(2 * sun) + 0.1 * cos(2 * moon) - 0.09 * cos(2 * node)) * RAD_PER_ARCSEC,
    meanObliquityRad: (84381.406 - 46.837 * centuries) * RAD_PER_ARCSEC,
    sunMeanLongitudeRad: sun,
  };
}

/** Goes with CIRS right ascensions. */
export function earthRotationAngleRad(mjd: number): number {
  const days = mjd - J2000_MJD;
  return positiveRad(TURN_RAD * ((days % 1) + 0.779057273264 + 0.00273781191135448 * days));
}

/** At Greenwich. Goes with right ascensions that count from the equinox. */
export function apparentSiderealTimeRad(mjd: number): number {
  const centuries = centuriesSinceJ2000(mjd);
  const { longitudeRad, meanObliquityRad } = nutationAt(mjd);
  const precessionRad = (0.014506 + 4612.156534 * centuries + 1.3915817 * centuries ** 2) * RAD_PER_ARCSEC;
  return positiveRad(earthRotationAngleRad(mjd) + precessionRad + longitudeRad * Math.cos(meanObliquityRad));
}
