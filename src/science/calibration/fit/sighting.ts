import type { Vector } from '@/api/events/types';
import { sum, sumOfProducts } from '../../fit/statistics';
import { add, cross, dot, norm, scale } from '../../geometry/vectors';
import { type Arrival, arrivalAt, type Layout } from './model';
import type { Problem, Sighting } from './problem';

/** A sighting against a layout. Its arrays run over the sighting's own rows. */
export interface Comparison {
  readonly weights: Float64Array;
  /** Measured less expected. */
  readonly misfitNs: Float64Array;
  readonly arrivals: readonly Arrival[];
  /** Empty for a problem of arrivals. */
  readonly references: readonly Arrival[];
}

export function compare(
  problem: Problem,
  sighting: Sighting,
  layout: Layout,
  weights: Float64Array,
): Comparison {
  const { rows, wave } = sighting;
  const first = rows[0]!;
  const arrivals: Arrival[] = [];
  const references: Arrival[] = [];
  const misfitNs = problem.ns.slice(first, first + rows.length);
  for (let k = 0; k < rows.length; k++) {
    const arrival = arrivalAt(layout[problem.channel[first + k]!]!, wave, problem.frame);
    arrivals.push(arrival);
    misfitNs[k]! -= arrival.ns;
    if (problem.hasArrivals) continue;
    references.push(arrivalAt(layout[problem.reference[first + k]!]!, wave, problem.frame));
    misfitNs[k]! += references[k]!.ns;
  }
  return { weights: weights.subarray(first, first + rows.length), misfitNs, arrivals, references };
}

export function weightedDot(weights: Float64Array, a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let k = 0; k < weights.length; k++) total += weights[k]! * a[k]! * b[k]!;
  return total;
}

/** A turn of the source that the timings measure independently of the other turn and of the pulse's time. */
export interface Tilt {
  readonly axis: Vector;
  readonly nsPerRad: Float64Array;
  /** The inverse of the variance with which they measure it. */
  readonly information: number;
}

function perpendiculars(towards: Vector): [Vector, Vector] {
  const across = cross(towards, Math.abs(towards[2]) < 0.9 ? [0, 0, 1] : [1, 0, 0]);
  const first = scale(across, 1 / norm(across));
  return [first, cross(towards, first)];
}

export function tiltsOf({ weights, arrivals, references }: Comparison, towards: Vector): Tilt[] {
  const total = sum(weights);
  function tilt(axis: Vector): Tilt {
    const nsPerRad = new Float64Array(weights.length);
    for (let k = 0; k < nsPerRad.length; k++) nsPerRad[k] = dot(arrivals[k]!.perRadian, axis);
    // A pair is measured against its reference, and an arrival against the weighted mean of all.
    const mean = sumOfProducts(weights, nsPerRad) / total;
    for (let k = 0; k < nsPerRad.length; k++) {
      nsPerRad[k]! -= references.length > 0 ? dot(references[k]!.perRadian, axis) : mean;
    }
    return { axis, nsPerRad, information: weightedDot(weights, nsPerRad, nsPerRad) };
  }
  const [a, b] = perpendiculars(towards).map(tilt) as [Tilt, Tilt];
  const principalRad =
    Math.atan2(2 * weightedDot(weights, a.nsPerRad, b.nsPerRad), a.information - b.information) / 2;
  return [principalRad, principalRad + Math.PI / 2].map((angleRad) =>
    tilt(add(scale(a.axis, Math.cos(angleRad)), scale(b.axis, Math.sin(angleRad)))),
  );
}

/**
 * What a sighting of arrivals may do without telling of the array: come at any time, and from `wobbleRad`
 * off its stated direction. Each is a pattern over its rows, scaled so that projecting on it takes out
 * just the part that is allowed.
 */
export function freedomsOf(comparison: Comparison, towards: Vector, wobbleRad: number): Float64Array[] {
  const { weights, references } = comparison;
  const total = sum(weights);
  if (references.length > 0 || total === 0) return [];
  const time = new Float64Array(weights.length).fill(1 / Math.sqrt(total));
  if (wobbleRad === 0) return [time];
  const tilts = tiltsOf(comparison, towards).map(({ nsPerRad, information }) =>
    nsPerRad.map((slope) => slope / Math.sqrt(information + wobbleRad ** -2)),
  );
  return [time, ...tilts];
}

export function residualsNs(
  { weights, misfitNs }: Comparison,
  freedoms: readonly Float64Array[],
): Float64Array {
  const residuals = misfitNs.slice();
  for (const pattern of freedoms) {
    const amount = weightedDot(weights, pattern, residuals);
    for (let k = 0; k < residuals.length; k++) residuals[k]! -= amount * pattern[k]!;
  }
  return residuals;
}
