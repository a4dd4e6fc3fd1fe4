// path = c τ0 + x cos δ cos H − y cos δ sin H + z sin δ + k cos E + c r (t − t0), in metres.
import type { Vector } from '@/api/events/types';
import { LIGHT_M_PER_S, type Observation, type SkyPosition } from '@/api/locit/types';
import { apparentSiderealTimeRad, earthRotationAngleRad } from '../astrometry/earth';
import type { Site } from '../astrometry/site';
import { elevationRad, j2000ToCirs } from '../astrometry/sky';
import { positiveRad, TURN_RAD } from '../fit/angles';
import type { Design } from '../fit/least-squares';
import type { Reading, Series } from './samples';

/** Where and when the antenna looked. */
export interface Look {
  readonly timeDays: number;
  readonly hourAngleRad: number;
  readonly declinationRad: number;
  readonly elevationRad: number;
}

export type Sample = Reading & Look;
export type SampleSeries = Series<Sample>;

/** Which terms are fitted besides the fixed delay and the position. */
export interface Terms {
  readonly fitKterm: boolean;
  readonly fitDelayRate: boolean;
}

export const wavenumberOf = (frequencyHz: number): number => (TURN_RAD * frequencyHz) / LIGHT_M_PER_S;

/** Each source in CIRS, at the middle of the observation. */
export function apparentPlaces({ sources, timeRangeMjd }: Observation): Map<number, SkyPosition> {
  const middleMjd = (timeRangeMjd[0] + timeRangeMjd[1]) / 2;
  return new Map(sources.map(({ id, j2000 }) => [id, j2000ToCirs(j2000, middleMjd)]));
}

export function anglesOf({ raRad, decRad }: SkyPosition, mjd: number, site: Site) {
  const hourAngleRad = positiveRad(earthRotationAngleRad(mjd) + site.longitudeRad - raRad);
  return { hourAngleRad, elevationRad: elevationRad(hourAngleRad, decRad, site.latitudeRad) };
}

/**
 * With astrohack's two mistakes: a CIRS right ascension is taken from an equinox-based sidereal time,
 * and the right ascension stands for the hour angle in the elevation.
 */
export function astrohackAnglesOf({ raRad, decRad }: SkyPosition, mjd: number, site: Site) {
  return {
    hourAngleRad: positiveRad(apparentSiderealTimeRad(mjd) + site.longitudeRad - raRad),
    elevationRad: elevationRad(raRad, decRad, site.geocentricLatitudeRad),
  };
}

/** Towards the source, in the antenna's local equatorial frame. */
export function directionOf({ hourAngleRad, declinationRad }: Look): Vector {
  const cosDec = Math.cos(declinationRad);
  return [cosDec * Math.cos(hourAngleRad), -cosDec * Math.sin(hourAngleRad), Math.sin(declinationRad)];
}

/** The path that one unit of x, y, z, [k] and [c r] adds. */
export function termsOf(look: Look, { fitKterm, fitDelayRate }: Terms): number[] {
  const terms = [...directionOf(look)];
  if (fitKterm) terms.push(Math.cos(look.elevationRad));
  if (fitDelayRate) terms.push(look.timeDays);
  return terms;
}

export const termCount = ({ fitKterm, fitDelayRate }: Terms): number =>
  3 + Number(fitKterm) + Number(fitDelayRate);

export function designOf(rows: readonly (readonly number[])[], columns: number): Design {
  const values = new Float64Array(rows.length * columns);
  rows.forEach((row, at) => values.set(row, at * columns));
  return { columns, values };
}

/** The samples of all series in one list, and the series of each. */
export function flatten(series: readonly SampleSeries[]) {
  return {
    samples: series.flatMap(({ readings }) => readings),
    groups: Int32Array.from(series.flatMap(({ readings }, group) => readings.map(() => group))),
  };
}

/** What either method of fitting gives. */
export interface PathFit {
  /** x, y, z, [k], [c r], and their covariance. */
  readonly parameters: Float64Array;
  readonly covariance: Float64Array;
  readonly constantM: { readonly value: number; readonly error: number };
  readonly pathM: Float64Array;
  readonly modelM: Float64Array;
  readonly weight: Float64Array;
  readonly unwrapped: number;
  /** Why the data do not single this solution out. */
  readonly doubt: string | null;
}
