import { norm, subtract } from '../../geometry/vectors';
import { median, rootMeanSquare } from '../../fit/statistics';
import type { FitOptions } from './outcome';
import { isPositionAxis, type Parameters } from './parameters';
import type { Problem } from './problem';

const NARROWEST_DEFAULT_M = 1;
/** No cable is further from its stated delay; this only keeps the unknown finite. */
const DELAY_PRIOR_NS = 1000;

/** The default is as wide as the array, so it holds only what the pulses say nothing of. */
export function priorsOf(
  { survey, channels, frame }: Problem,
  { all }: Parameters,
  priorM: FitOptions['priorM'],
): Float64Array {
  const radiiM = channels.map((channel) => norm(subtract(survey[channel]!.positionM, frame.centreM)));
  const positionM =
    typeof priorM === 'number' ? priorM : Math.max(NARROWEST_DEFAULT_M, 2 * Math.max(...radiiM));
  return Float64Array.from(all, ({ axis }) => {
    if (priorM === 'none') return Infinity;
    return isPositionAxis(axis) ? positionM : DELAY_PRIOR_NS;
  });
}

const FEWEST_TO_LEARN_FROM = 24;
/** The learnt prior, in multiples of the survey's rms error. */
const MARGIN = 3;

/**
 * The coordinates that are well measured show how good the survey is. Those that the pulses measure far
 * worse than that, and do not show to be wrong, are better left near the survey: they get it as their prior.
 */
export function learntPriors(
  { all }: Parameters,
  priors: Float64Array,
  corrections: Float64Array,
  sigmas: Float64Array,
): Float64Array {
  const measured = all.filter(({ axis, index }) => isPositionAxis(axis) && Number.isFinite(sigmas[index]));
  if (measured.length < FEWEST_TO_LEARN_FROM) return priors;
  const typical = median(measured.map(({ index }) => sigmas[index]!));
  const best = measured.filter(({ index }) => sigmas[index]! <= MARGIN * typical);
  const surveyM = MARGIN * Math.max(typical, rootMeanSquare(best.map(({ index }) => corrections[index]!)));
  return priors.map((prior, index) => {
    const isLoose = sigmas[index]! > surveyM && Math.abs(corrections[index]!) < MARGIN * sigmas[index]!;
    return isPositionAxis(all[index]!.axis) && isLoose ? Math.min(prior, surveyM) : prior;
  });
}
