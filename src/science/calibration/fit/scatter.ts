import { sum } from '../../fit/statistics';
import type { Weighting } from './normal-equations';
import { type Problem, type Sighting, usedSightings } from './problem';

/** Sources that differ by less than this in each component of their direction are one site: about 1°. */
const SITE_WIDTH = 0.02;
const FEWEST_DEGREES_OF_FREEDOM = 3;

interface Misfit {
  readonly chiSquared: number;
  readonly degreesOfFreedom: number;
}

/** Of the mean residual that each channel, or each pair, has in each set of sightings. */
function misfitOf(
  problem: Problem,
  sets: Iterable<readonly Sighting[]>,
  residuals: Float64Array,
  { weights, wobbleRad }: Weighting,
  unknowns: number,
): Misfit {
  const perSet = problem.hasArrivals ? (wobbleRad > 0 ? 3 : 1) : 0;
  let [chiSquared, degreesOfFreedom] = [0, -unknowns];
  for (const sightings of sets) {
    const means = new Map<number, { weight: number; moment: number }>();
    for (const row of sightings.flatMap(({ rows }) => [...rows]).filter((at) => weights[at]! > 0)) {
      const key = problem.channel[row]! * (problem.survey.length + 1) + problem.reference[row]!;
      const { weight, moment } = means.get(key) ?? { weight: 0, moment: 0 };
      means.set(key, { weight: weight + weights[row]!, moment: moment + weights[row]! * residuals[row]! });
    }
    chiSquared += sum([...means.values()].map(({ weight, moment }) => moment ** 2 / weight));
    degreesOfFreedom += Math.max(0, means.size - perSet);
  }
  return { chiSquared, degreesOfFreedom };
}

export function sitesOf(sightings: readonly Sighting[]): Sighting[][] {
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
  const sightings = usedSightings(problem, weighting.weights);
  const byPulse = misfitOf(
    problem,
    sightings.map((sighting) => [sighting]),
    residuals,
    weighting,
    unknowns,
  );
  const bySite = misfitOf(problem, sitesOf(sightings), residuals, weighting, unknowns);
  const seesSystematics = bySite.degreesOfFreedom >= FEWEST_DEGREES_OF_FREEDOM;
  const reduced = ({ chiSquared, degreesOfFreedom }: Misfit) =>
    degreesOfFreedom > 0 ? chiSquared / degreesOfFreedom : 0;
  const widening = Math.sqrt(Math.max(1, reduced(byPulse), seesSystematics ? reduced(bySite) : 0));
  return { degreesOfFreedom: byPulse.degreesOfFreedom, widening, seesSystematics };
}
