import { dot } from '../../geometry/vectors';
import type { Arrival, Layout } from './model';
import type { Parameter, Parameters } from './parameters';
import type { Problem, Sighting } from './problem';
import { compare, freedomsOf, residualsNs } from './sighting';

/** How much each row counts: 1 / variance, or 0 if it is left out. */
export interface Weighting {
  readonly weights: Float64Array;
  /** The error of each stated source direction, per axis. */
  readonly wobbleRad: number;
}

/** A pulse's time, and the two angles of its direction where that is in doubt. Delays of pairs have none. */
export function unknownsPerPulse({ hasArrivals }: Problem, { wobbleRad }: Weighting): number {
  if (!hasArrivals) return 0;
  return wobbleRad > 0 ? 3 : 1;
}

export interface NormalEquations {
  /** The lower triangle of JᵀWJ. */
  readonly matrix: Float64Array;
  readonly gradient: Float64Array;
}

/** A row of J, or a sum of rows, without its zeros. Each index occurs once. */
interface SparseRow {
  readonly indices: number[];
  readonly values: number[];
}

function append(row: SparseRow, parameters: readonly Parameter[], arrival: Arrival, factor: number): void {
  for (const { index, axis, along } of parameters) {
    row.indices.push(index);
    row.values.push(factor * (axis === 'delay' ? 1 : dot(along, arrival.perMetre)));
  }
}

function addOuterProduct(
  matrix: Float64Array,
  size: number,
  { indices, values }: SparseRow,
  weight: number,
): void {
  for (let i = 0; i < indices.length; i++) {
    const index = indices[i]!;
    const scaled = weight * values[i]!;
    for (let j = 0; j <= i; j++) {
      const other = indices[j]!;
      matrix[other <= index ? index * size + other : other * size + index]! += scaled * values[j]!;
    }
  }
}

/** Each pulse's own unknowns are eliminated as it is added, which leaves only the channels'. */
export function normalEquations(
  problem: Problem,
  { all, byChannel }: Parameters,
  layout: Layout,
  { weights, wobbleRad }: Weighting,
): NormalEquations {
  const size = all.length;
  const matrix = new Float64Array(size * size);
  const gradient = new Float64Array(size);

  function addSighting(sighting: Sighting): void {
    const comparison = compare(problem, sighting, layout, weights);
    const freedoms = freedomsOf(comparison, sighting.wave.towards, wobbleRad);
    const residuals = residualsNs(comparison, freedoms);
    const couplings = freedoms.map((): SparseRow => ({ indices: [], values: [] }));
    sighting.rows.forEach((row, k) => {
      const weight = weights[row]!;
      if (weight === 0) return;
      const [own, arrival] = [byChannel[problem.channel[row]!]!, comparison.arrivals[k]!];
      const slopes: SparseRow = { indices: [], values: [] };
      append(slopes, own, arrival, 1);
      if (!problem.hasArrivals)
        append(slopes, byChannel[problem.reference[row]!]!, comparison.references[k]!, -1);
      addOuterProduct(matrix, size, slopes, weight);
      slopes.indices.forEach(
        (index, at) => (gradient[index]! += weight * slopes.values[at]! * residuals[k]!),
      );
      freedoms.forEach((pattern, at) => append(couplings[at]!, own, arrival, weight * pattern[k]!));
    });
    for (const coupling of couplings) addOuterProduct(matrix, size, coupling, -1);
  }

  problem.sightings.forEach(addSighting);
  return { matrix, gradient };
}
