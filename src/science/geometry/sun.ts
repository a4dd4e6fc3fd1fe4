import type { Vector } from '@/api/events/types';
import { ecefToEnu, type Place } from './geodesy';
import { RAD_PER_DEG } from './vectors';

const J2000_UNIX_SECONDS = 946728000;

/**
 * The unit vector towards the Sun in east, north and up, without refraction. These are the Astronomical
 * Almanac's low-precision formulae, good to about 0.01 degrees from 1950 to 2050.
 */
export function sunEnu(unixSeconds: number, at: Place): Vector {
  const days = (unixSeconds - J2000_UNIX_SECONDS) / 86400;
  const anomaly = (357.528 + 0.9856003 * days) * RAD_PER_DEG;
  const meanLongitudeDeg = 280.46 + 0.9856474 * days;
  const longitude =
    (meanLongitudeDeg + 1.915 * Math.sin(anomaly) + 0.02 * Math.sin(2 * anomaly)) * RAD_PER_DEG;
  const obliquity = (23.439 - 4e-7 * days) * RAD_PER_DEG;
  const [x, y] = [Math.cos(longitude), Math.cos(obliquity) * Math.sin(longitude)];
  const z = Math.sin(obliquity) * Math.sin(longitude);

  const sidereal = (280.46061837 + 360.98564736629 * days) * RAD_PER_DEG;
  const [sin, cos] = [Math.sin(sidereal), Math.cos(sidereal)];
  return ecefToEnu([cos * x + sin * y, cos * y - sin * x, z], at);
}
