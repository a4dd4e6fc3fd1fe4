// A pulser that is stated as a direction but stands near sends curved waves, which the fit takes for misplaced antennas.
import { norm, subtract } from '../../geometry/vectors';
import { type FreeFit, refittedResiduals } from './free-fit';
import type { Weighting } from './normal-equations';
import type { Problem } from './problem';
import { weightedDot } from './sighting';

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
export function apparentDistanceM({ setup, residuals: flat }: FreeFit, weighting: Weighting): number | null {
  const { problem, parameters } = setup;
  const { channels, frame, sightings } = problem;
  if (sightings.every(({ wave }) => wave.curvaturePerM > 0)) return null;
  const radiusM = Math.max(
    ...channels.map((at) => norm(subtract(parameters.start[at]!.positionM, frame.centreM))),
  );
  const trialM = TRIAL_RADII * radiusM;
  const bent = refittedResiduals({ ...setup, problem: curved(problem, 1 / trialM) }, weighting);
  // The part of the curvature's pattern that no move of the antennas can make up for.
  const pattern = flat.map((ns, row) => ns - bent[row]!);
  const information = weightedDot(weighting.weights, pattern, pattern);
  const pull = weightedDot(weighting.weights, pattern, flat);
  return pull > SIGNIFICANT_SIGMAS * Math.sqrt(information) ? (trialM * information) / pull : null;
}
