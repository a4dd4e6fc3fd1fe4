import { sum } from '../../fit/statistics';
import { unknownsPerPulse, type Weighting } from './normal-equations';
import { type Problem, type Sighting, usedSightings } from './problem';

/** Sources that differ by less than this in each component of their direction are one site: about 1°. */
const SITE_WIDTH = 0.02;
const FEWEST_DEGREES_OF_FREEDOM = 3;

interface Misfit {
  readonly chiSquared: number;
  readonly degreesOfFreedom: number;
}

interface Mean {
  weight: number;
  moment: number;
}

/** The weighted residuals of some sightings' rows, pooled where `keyOf` gives the same. */
function pooled(
  sightings: readonly Sighting[],
  residuals: Float64Array,
  weights: Float64Array,
  keyOf: (row: number) => number,
): Mean[] {
  const means = new Map<number, Mean>();
  for (const { rows } of sightings) {
    for (const row of rows.filter((at) => weights[at]! > 0)) {
      const mean = means.get(keyOf(row)) ?? { weight: 0, moment: 0 };
      mean.weight += weights[row]!;
      mean.moment += weights[row]! * residuals[row]!;
      means.set(keyOf(row), mean);
    }
  }
  return [...means.values()];
}

function sitesOf(sightings: readonly Sighting[]): Sighting[][] {
  const sites = new Map<string, Sighting[]>();
  for (const sighting of sightings) {
    const key = sighting.wave.towards.map((part) => Math.round(part / SITE_WIDTH) + 0).join();
    if (!sites.has(key)) sites.set(key, []);
    sites.get(key)!.push(sighting);
  }
  return [...sites.values()];
}

export interface Scatter {
  readonly degreesOfFreedom: number;
  /** By how much the covariance's sigmas must grow to match the residuals. Never below 1. */
  readonly widening: number;
  /** Whether there are sites enough to show errors that all pulses from one site share. */
  readonly seesSystematics: boolean;
}

/**
 * An error that belongs to a site, such as a reflection, does not average away over its pulses.
 * So the residuals are judged both pulse by pulse and averaged by site, and the worse view counts.
 */
export function scatterOf(
  problem: Problem,
  residuals: Float64Array,
  weighting: Weighting,
  unknowns: number,
): Scatter {
  const { weights } = weighting;
  const sightings = usedSightings(problem, weights);
  function misfitOf(sets: readonly (readonly Sighting[])[], keyOf: (row: number) => number): Misfit {
    let [chiSquared, degreesOfFreedom] = [0, -unknowns];
    for (const set of sets) {
      const means = pooled(set, residuals, weights, keyOf);
      chiSquared += sum(means.map(({ weight, moment }) => moment ** 2 / weight));
      degreesOfFreedom += Math.max(0, means.length - unknownsPerPulse(problem, weighting));
    }
    return { chiSquared, degreesOfFreedom };
  }
  const byPulse = misfitOf(
    sightings.map((sighting) => [sighting]),
    (row) => row,
  );
  const bySite = misfitOf(
    sitesOf(sightings),
    (row) => problem.channel[row]! * (problem.survey.length + 1) + problem.reference[row]!,
  );
  const seesSystematics = bySite.degreesOfFreedom >= FEWEST_DEGREES_OF_FREEDOM;
  const reduced = ({ chiSquared, degreesOfFreedom }: Misfit) =>
    degreesOfFreedom > 0 ? chiSquared / degreesOfFreedom : 0;
  const widening = Math.sqrt(Math.max(1, reduced(byPulse), seesSystematics ? reduced(bySite) : 0));
  return { degreesOfFreedom: byPulse.degreesOfFreedom, widening, seesSystematics };
}
