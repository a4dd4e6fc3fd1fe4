import { dot } from '../../geometry/vectors';
import { doublesAt, kernels, reserve, reserveZeros, withScratch, wordsAt } from '../../signal/kernels';
import type { Arrival, Layout } from './model';
import type { Parameter, Parameters } from './parameters';
import { type Problem, type Sighting, usedSightings } from './problem';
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

/** Where the equations lie in the kernels' memory. */
type Place = readonly [matrix: number, gradient: number, size: number];

const rowBytes = (size: number) => 16 * size;

/** A row of J, or a sum of rows, without its zeros. Channels must be appended in rising order. */
class SparseRow {
  readonly #indices: Uint32Array;
  readonly #values: Float64Array;
  #length = 0;

  constructor(address: number, size: number) {
    this.#values = doublesAt(address, size);
    this.#indices = wordsAt(address + 8 * size, size);
  }

  append(parameters: readonly Parameter[], arrival: Arrival, factor: number): void {
    for (const { index, axis, along } of parameters) {
      this.#indices[this.#length] = index;
      this.#values[this.#length++] = factor * (axis === 'delay' ? 1 : dot(along, arrival.perMetre));
    }
  }

  /** Adds it to the equations as one observation, and empties it. */
  flush(place: Place, weight: number, residual: number): void {
    const [indices, values] = [this.#indices.byteOffset, this.#values.byteOffset];
    kernels.addObservation(place[0], place[1], place[2], indices, values, this.#length, weight, residual);
    this.#length = 0;
  }
}

/** Each pulse's own unknowns are eliminated as it is added, which leaves only the channels'. */
function accumulate(
  equations: Place,
  problem: Problem,
  { all, byChannel }: Parameters,
  layout: Layout,
  weighting: Weighting,
): void {
  const rowCount = 1 + unknownsPerPulse(problem, weighting);
  const rows = reserve(rowCount * rowBytes(all.length));
  const rowAt = (at: number) => new SparseRow(rows + at * rowBytes(all.length), all.length);
  const slopes = rowAt(0);
  const couplings = Array.from({ length: rowCount - 1 }, (_, at) => rowAt(1 + at));

  function addSighting(sighting: Sighting): void {
    const comparison = compare(problem, sighting, layout, weighting.weights);
    const { weights, arrivals, references } = comparison;
    const freedoms = freedomsOf(comparison, sighting.wave.towards, weighting.wobbleRad);
    const residuals = residualsNs(comparison, freedoms);
    for (let k = 0, row = sighting.rows[0]!; k < weights.length; k++, row++) {
      if (weights[k] === 0) continue;
      const channel = problem.channel[row]!;
      const reference = problem.reference[row]!;
      if (reference >= 0 && reference < channel) slopes.append(byChannel[reference]!, references[k]!, -1);
      slopes.append(byChannel[channel]!, arrivals[k]!, 1);
      if (reference > channel) slopes.append(byChannel[reference]!, references[k]!, -1);
      slopes.flush(equations, weights[k]!, residuals[k]!);
      for (let at = 0; at < freedoms.length; at++)
        couplings[at]!.append(byChannel[channel]!, arrivals[k]!, weights[k]! * freedoms[at]![k]!);
    }
    for (const coupling of couplings) coupling.flush(equations, -1, 0);
  }

  usedSightings(problem, weighting.weights).forEach(addSighting);
}

export function normalEquations(
  problem: Problem,
  parameters: Parameters,
  layout: Layout,
  weighting: Weighting,
): NormalEquations {
  const size = parameters.all.length;
  return withScratch(() => {
    const [matrix, gradient] = [reserveZeros(8 * size * size), reserveZeros(8 * size)];
    accumulate([matrix, gradient, size], problem, parameters, layout, weighting);
    return { matrix: doublesAt(matrix, size * size).slice(), gradient: doublesAt(gradient, size).slice() };
  });
}
