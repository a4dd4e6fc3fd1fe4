import { median, MEDIAN_PER_SIGMA, robustSigma } from '../../fit/statistics';
import type { Layout } from './model';
import type { Weighting } from './normal-equations';
import { channelsOf, type Problem, usedSightings } from './problem';
import { compare, freedomsOf, residualsNs, tiltsOf, weightedDot } from './sighting';

/**
 * Measured less expected, per row. A pulse's own time comes from its weighted rows; where it has
 * none, or no weighting is given, from the median of them all.
 */
export function residualsOf(problem: Problem, layout: Layout, weighting?: Weighting): Float64Array {
  const residuals = new Float64Array(problem.ns.length);
  const weights = weighting?.weights ?? new Float64Array(residuals.length);
  for (const sighting of problem.sightings) {
    const comparison = compare(problem, sighting, layout, weights);
    const freedoms = freedomsOf(comparison, sighting.wave.towards, weighting?.wobbleRad ?? 0);
    const timeNs = problem.hasArrivals && freedoms.length === 0 ? median(comparison.misfitNs) : 0;
    residuals.set(
      residualsNs(comparison, freedoms).map((ns) => ns - timeNs),
      sighting.rows[0],
    );
  }
  return residuals;
}

/** Per sighting, the robust sigma of its rows' values. */
export function scatterBySighting(problem: Problem, values: Float64Array): number[] {
  return problem.sightings.map(({ rows }) => robustSigma(values.subarray(rows[0], rows[0]! + rows.length)));
}

/** Per channel, the robust sigma of the values of the rows that count; 0 with fewer than `fewest`. */
export function scatterByChannel(
  problem: Problem,
  values: Float64Array,
  counts: (row: number) => boolean,
  fewest = 1,
): number[] {
  const own = problem.survey.map((): number[] => []);
  values.forEach((value, row) => {
    if (counts(row)) for (const channel of channelsOf(problem, row)) own[channel]!.push(value);
  });
  return own.map((list) => (list.length >= fewest ? robustSigma(list) : 0));
}

const FEWEST_FOR_WOBBLE = { sightings: 20, rows: 6 };
/** Stated directions count as uncertain once pulses miss them by this many times what timing explains. */
const SIGNIFICANT_WOBBLE = 1.5;

/** The error of the stated directions, per axis, such as a payload's attitude causes. 0 if none shows. */
export function wobbleOf(problem: Problem, layout: Layout, weights: Float64Array): number {
  if (!problem.hasArrivals) return 0;
  const sightings = usedSightings(problem, weights).filter(
    ({ rows }) => rows.length >= FEWEST_FOR_WOBBLE.rows,
  );
  if (sightings.length < FEWEST_FOR_WOBBLE.sightings) return 0;
  const offsets = sightings.flatMap((sighting) => {
    const comparison = compare(problem, sighting, layout, weights);
    return tiltsOf(comparison, sighting.wave.towards)
      .filter(({ information }) => information > 0)
      .map(({ nsPerRad, information }) => ({
        rad: weightedDot(comparison.weights, nsPerRad, comparison.misfitNs) / information,
        variance: 1 / information,
      }));
  });
  if (robustSigma(offsets.map(({ rad, variance }) => rad / Math.sqrt(variance))) < SIGNIFICANT_WOBBLE)
    return 0;
  return Math.sqrt(median(offsets.map(({ rad, variance }) => (rad / MEDIAN_PER_SIGMA) ** 2 - variance))) || 0;
}
