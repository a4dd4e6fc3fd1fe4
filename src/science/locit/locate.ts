import type { FitOptions } from '@/api/locit/options';
import type { Observation, SkyPosition } from '@/api/locit/types';
import { apparentSiderealTimeRad, earthRotationAngleRad } from '../astrometry/earth';
import type { Site } from '../astrometry/site';
import { elevationRad, j2000ToCirs } from '../astrometry/sky';
import { positiveRad } from '../fit/angles';
import { RAD_PER_DEG } from '../geometry/vectors';
import type { Sample, SampleSeries } from './model';
import type { Series } from './samples';

/** Each source in CIRS, at the middle of the observation. */
export function apparentPlaces({ sources, timeRangeMjd }: Observation): Map<number, SkyPosition> {
  const middleMjd = (timeRangeMjd[0] + timeRangeMjd[1]) / 2;
  return new Map(sources.map(({ id, j2000 }) => [id, j2000ToCirs(j2000, middleMjd)]));
}

function anglesOf({ raRad, decRad }: SkyPosition, mjd: number, site: Site) {
  const hourAngleRad = positiveRad(earthRotationAngleRad(mjd) + site.longitudeRad - raRad);
  return { hourAngleRad, elevationRad: elevationRad(hourAngleRad, decRad, site.latitudeRad) };
}

/**
 * With astrohack's two mistakes: a CIRS right ascension is taken from an equinox-based sidereal time,
 * and the right ascension stands for the hour angle in the elevation.
 */
function astrohackAnglesOf({ raRad, decRad }: SkyPosition, mjd: number, site: Site) {
  return {
    hourAngleRad: positiveRad(apparentSiderealTimeRad(mjd) + site.longitudeRad - raRad),
    elevationRad: elevationRad(raRad, decRad, site.geocentricLatitudeRad),
  };
}

/** The samples above the elevation limit, with where the antenna looked. Series that have none are dropped. */
export function locate(
  series: readonly Series[],
  site: Site,
  observation: Observation,
  { compat, elevationLimit }: Pick<FitOptions, 'compat' | 'elevationLimit'>,
): SampleSeries[] {
  const places = apparentPlaces(observation);
  const angles = compat ? astrohackAnglesOf : anglesOf;
  const firstMjd = series.find(({ readings }) => readings.length > 0)?.readings[0]!.timeMjd;
  const epochMjd = (compat && firstMjd) ?? observation.epochMjd;
  const samplesOf = ({ readings }: Series): Sample[] =>
    readings.map(({ timeMjd, fieldId, phaseRad, errorRad }) => {
      const place = places.get(fieldId)!;
      const look = angles(place, timeMjd, site);
      return {
        timeMjd,
        fieldId,
        phaseRad,
        errorRad,
        timeDays: timeMjd - epochMjd,
        hourAngleRad: look.hourAngleRad,
        declinationRad: place.decRad,
        elevationRad: look.elevationRad,
      };
    });
  const isHigh = (sample: Sample) => sample.elevationRad > elevationLimit * RAD_PER_DEG;
  return series
    .map((one) => ({ ...one, readings: samplesOf(one).filter(isHigh) }))
    .filter(({ readings }) => readings.length > 0);
}
