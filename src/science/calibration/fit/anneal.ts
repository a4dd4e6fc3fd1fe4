import { median, robustSigma, sum } from '../../fit/statistics';
import { corrected } from './parameters';
import { channelsOf, type Problem } from './problem';
import { residualsOf, scatterByChannel, scatterBySighting } from './residuals';
import { type Setup, stepFrom } from './step';

const MOST_ROUNDS = 15;
/** A round that narrows the scatter by less than this share is the last. */
const SETTLED_SHARE = 0.05;
/** A pulse that fits the survey this much worse than most is kept out until the others have been fitted. */
const SUSPECT_SCATTER = 6;
/** Of a Cauchy weight, in sigmas. */
const HALF_WEIGHT_SIGMAS = 2;

function inSigmas(problem: Problem, residuals: Float64Array): Float64Array {
  return residuals.map((ns, row) => ns / problem.sigmaNs[row]!);
}

/**
 * Finds the layout that most timings agree on, however far the survey is from it. A residual is judged
 * against those of its own channel and its own pulse, not only against all: so a channel that is 5 ns
 * off in every event is moved, where one that is off in a few events is not.
 */
export function anneal(
  setup: Setup,
  eligible: Float64Array,
): { corrections: Float64Array; weights: Float64Array } {
  const { problem, parameters } = setup;
  let corrections: Float64Array = new Float64Array(parameters.all.length);
  const weights = eligible.slice();

  const atSurvey = scatterBySighting(problem, inSigmas(problem, residualsOf(problem, parameters.start)));
  const suspect = SUSPECT_SCATTER * Math.max(1, median(atSurvey));
  problem.sightings.forEach(({ rows }, at) => {
    if (atSurvey[at]! > suspect) for (const row of rows) weights[row] = 0;
  });
  const counts = (row: number) => weights[row]! > 0;

  let previous = Infinity;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const z = inSigmas(problem, residualsOf(problem, corrected(parameters, corrections)));
    const overall = Math.max(1, robustSigma(z.filter((_, row) => counts(row))));
    const bySighting = scatterBySighting(problem, z);
    const byChannel = scatterByChannel(problem, z, counts);
    problem.sightings.forEach(({ rows }, at) => {
      for (const row of rows.filter(counts)) {
        const scatter = Math.max(
          overall,
          bySighting[at]!,
          ...channelsOf(problem, row).map((c) => byChannel[c]!),
        );
        weights[row] =
          1 / (problem.sigmaNs[row]! ** 2 * (scatter ** 2 + (z[row]! / HALF_WEIGHT_SIGMAS) ** 2));
      }
    });
    const spread = [...byChannel, ...bySighting].map((scatter) => Math.log(Math.max(scatter, overall)));
    const level = Math.max(sum(spread) / spread.length, Math.log(overall));
    const worst = Math.log(Math.max(overall, ...byChannel));
    if (previous - (level + worst) < SETTLED_SHARE) break;
    previous = level + worst;
    corrections = stepFrom(setup, corrections, { weights, wobbleRad: 0 }).corrections;
  }
  return { corrections, weights };
}
