import type { SkyPosition } from '@/api/locit/types';
import { positiveRad } from '../fit/angles';
import { RAD_PER_DEG } from '../geometry/vectors';
import { centuriesSinceJ2000, nutationAt, RAD_PER_ARCSEC } from './earth';

const ABERRATION_RAD = 20.4955 * RAD_PER_ARCSEC;

/** Annual aberration, precession and nutation: good to 1 arcsecond in this century's first decades. */
export function j2000ToCirs({ raRad, decRad }: SkyPosition, mjd: number): SkyPosition {
  const centuries = centuriesSinceJ2000(mjd);
  const nutation = nutationAt(mjd);
  const [sinTilt, cosTilt] = [Math.sin(nutation.meanObliquityRad), Math.cos(nutation.meanObliquityRad)];
  const anomalyRad = (357.529 + 35999.05 * centuries) * RAD_PER_DEG;
  const sunRad = nutation.sunMeanLongitudeRad + 1.915 * RAD_PER_DEG * Math.sin(anomalyRad);
  const u = Math.cos(decRad) * Math.cos(raRad) + ABERRATION_RAD * Math.sin(sunRad);
  const v = Math.cos(decRad) * Math.sin(raRad) - ABERRATION_RAD * Math.cos(sunRad) * cosTilt;
  const w = Math.sin(decRad) - ABERRATION_RAD * Math.cos(sunRad) * sinTilt;

  // The celestial pole of date, in the J2000 frame.
  const poleX =
    (2004.191898 * centuries - 0.4297829 * centuries ** 2) * RAD_PER_ARCSEC + nutation.longitudeRad * sinTilt;
  const poleY = -22.4072747 * centuries ** 2 * RAD_PER_ARCSEC + nutation.obliquityRad;
  const along = poleX * u + poleY * v;
  const [x, y] = [u - poleX * (w + along / 2), v - poleY * (w + along / 2)];
  const z = w + along - (w * (poleX ** 2 + poleY ** 2)) / 2;
  return { raRad: positiveRad(Math.atan2(y, x)), decRad: Math.atan2(z, Math.hypot(x, y)) };
}

/** Without refraction. The hour angle is positive to the west. */
export function elevationRad(hourAngleRad: number, decRad: number, latitudeRad: number): number {
  const sine =
    Math.sin(latitudeRad) * Math.sin(decRad) +
    Math.cos(latitudeRad) * Math.cos(decRad) * Math.cos(hourAngleRad);
  return Math.asin(Math.max(-1, Math.min(1, sine)));
}
