// A pulser that is stated as a direction but stands near sends curved waves, which the fit takes for misplaced antennas.
import { norm, subtract } from '../../geometry/vectors';
import { refittedResiduals, withAllAxes } from './held-axes';
import type { Layout } from './model';
import type { Weighting } from './normal-equations';
import type { Problem } from './problem';
import { weightedDot } from './sighting';
import type { Setup } from './step';

const SIGNIFICANT_SIGMAS = 5;
/** The distance tried, in radii of the array: far enough for the misfit to be linear in the curvature. */
const TRIAL_RADII = 100;

function curved(problem: Problem, curvaturePerM: number): Problem {
  const sightings = problem.sightings.map(({ pulse, rows, wave }) => ({
    pulse,
    rows,
    wave: { towards: wave.towards, curvaturePerM: wave.curvaturePerM || curvaturePerM },
  }));
  return { ...problem, sightings };
}

/**
 * The distance at which the timings put the sources that were stated as directions; null if they allow any.
 * Every axis is free here, so that one which is held wrongly cannot pass for curvature.
 */
export function apparentDistanceM(fitted: Setup, layout: Layout, weighting: Weighting): number | null {
  const { problem } = fitted;
  const { channels, frame, sightings } = problem;
  const free = withAllAxes(fitted, layout);
  if (!free || sightings.every(({ wave }) => wave.curvaturePerM > 0)) return null;
  const radiusM = Math.max(...channels.map((at) => norm(subtract(layout[at]!.positionM, frame.centreM))));
  const trialM = TRIAL_RADII * radiusM;
  const flat = refittedResiduals(free, weighting);
  const bent = refittedResiduals({ ...free, problem: curved(problem, 1 / trialM) }, weighting);
  // The part of the curvature's pattern that no move of the antennas can make up for.
  const pattern = flat.map((ns, row) => ns - bent[row]!);
  const information = weightedDot(weighting.weights, pattern, pattern);
  const pull = weightedDot(weighting.weights, pattern, flat);
  return pull > SIGNIFICANT_SIGMAS * Math.sqrt(information) ? (trialM * information) / pull : null;
}
