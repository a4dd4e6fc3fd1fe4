// path = c τ0 + x cos δ cos H − y cos δ sin H + z sin δ + k cos E + c r (t − t0), in metres.
import type { Vector } from '@/api/events/types';
import { LIGHT_M_PER_S } from '@/api/locit/types';
import { TURN_RAD } from '../fit/angles';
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

/** Towards the source, in the antenna's local equatorial frame. */
export function directionOf({ hourAngleRad, declinationRad }: Look): Vector {
  const cosDec = Math.cos(declinationRad);
  return [cosDec * Math.cos(hourAngleRad), -cosDec * Math.sin(hourAngleRad), Math.sin(declinationRad)];
}

export const termCount = ({ fitKterm, fitDelayRate }: Terms): number =>
  3 + Number(fitKterm) + Number(fitDelayRate);

/** The path that one unit of each parameter adds at each look: of a constant if asked, then x, y, z, [k] and [c r]. */
export function designOf(looks: readonly Look[], terms: Terms, hasConstant: boolean): Design {
  const columns = Number(hasConstant) + termCount(terms);
  const values = new Float64Array(looks.length * columns);
  let at = 0;
  for (const look of looks) {
    if (hasConstant) values[at++] = 1;
    const direction = directionOf(look);
    for (let axis = 0; axis < 3; axis++) values[at++] = direction[axis]!;
    if (terms.fitKterm) values[at++] = Math.cos(look.elevationRad);
    if (terms.fitDelayRate) values[at++] = look.timeDays;
  }
  return { columns, values };
}

/** The samples of all series in one list, with the series, wavenumber and phase of each. */
export function flatten(series: readonly SampleSeries[]) {
  const samples = ([] as Sample[]).concat(...series.map(({ readings }) => readings));
  const [groups, wavenumbers] = [new Int32Array(samples.length), new Float64Array(samples.length)];
  let first = 0;
  for (const [group, { frequencyHz, readings }] of series.entries()) {
    groups.fill(group, first, first + readings.length);
    wavenumbers.fill(wavenumberOf(frequencyHz), first, first + readings.length);
    first += readings.length;
  }
  return {
    samples,
    groups,
    wavenumbers,
    phasesRad: new Float64Array(samples.map(({ phaseRad }) => phaseRad)),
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
  /** How many samples are worth one independent sample. */
  readonly dependence: number;
  /** Why the data do not single this solution out. */
  readonly doubt: string | null;
}
