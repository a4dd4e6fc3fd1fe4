import type { Channel } from '@/api/events/types';
import { AXES } from '@/api/calibration/types';
import { counted, listed } from '@/api/words';
import { cross, directionOf, dot, norm, RAD_PER_DEG, subtract } from '../geometry/vectors';
import type { Cluster } from './fit/gauge';
import type { FitOptions, Outcome } from './fit/outcome';
import { isPositionAxis } from './fit/parameters';
import { type Problem, usedSightings } from './fit/problem';
import { wrongModel } from './fit/refusals';
import { residualsOf } from './fit/residuals';
import { median, sum } from '../fit/statistics';

/** One fit, with what is needed to put it into words. */
export interface Fitted {
  readonly problem: Problem;
  readonly outcome: Outcome;
  readonly options: FitOptions;
  readonly channels: readonly Channel[];
}

const labelsOf = ({ channels }: Fitted, indices: readonly number[]) =>
  listed(indices.map((at) => channels[at]!.label));

function gaugeNote(fitted: Fitted, cluster: Cluster): string | null {
  const { axes, method } = fitted.options;
  if (cluster.fixed.length > 0) {
    return `Channel ${labelsOf(fitted, cluster.fixed)} is held at its surveyed values; the others are measured against it.`;
  }
  const isHorizontal = method === 'refined' && axes.includes('rho') && axes.includes('phi');
  const held = [
    ...(isHorizontal ? ['x', 'y'] : []),
    ...axes.filter((axis) => axis === 'z' || axis === 'delay'),
  ];
  if (held.length === 0) return null;
  return (
    'Pair delays cannot see a shift of the whole array or a common delay, so the mean ' +
    `${held.join(', ')} of ${counted(cluster.anchors.length, 'channel')} is held at the surveyed value.`
  );
}

export function notesOf(fitted: Fitted): string[] {
  const { outcome, options } = fitted;
  const { weighting, scatter } = outcome;
  const notes = [
    ...outcome.clusters.map((cluster) => gaugeNote(fitted, cluster)),
    weighting.wobbleRad > 0 &&
      `The stated source directions scatter by ${(weighting.wobbleRad / RAD_PER_DEG).toPrecision(2)}° per axis, which the fit allows for.`,
    fitted.problem.hasSigmas &&
      scatter.widening > NOTABLE_WIDENING &&
      `The residuals are ${scatter.widening.toFixed(2)} times what the timing errors explain, and the errors are widened to match.`,
    !scatter.seesSystematics &&
      'There are too few source directions to check the result: an error in a source, or in a value that is not ' +
        'fitted, goes unseen into the fitted ones. The errors are statistical only.',
    options.method === 'plain' && 'The published method gives no errors.',
  ];
  return [...new Set(notes.filter((note) => typeof note === 'string'))];
}

const NOTABLE_WIDENING = 1.2;
const NARROW_DEG = 2;

function whyUndetermined({ problem, outcome }: Fitted): string {
  const directions = usedSightings(problem, outcome.weighting.weights).map(({ wave }) =>
    directionOf(wave.towards),
  );
  const thetaDeg = median(directions.map((direction) => direction.thetaDeg));
  return directions.every((direction) => Math.abs(direction.thetaDeg - thetaDeg) < NARROW_DEG)
    ? `all pulses come from one elevation (${(90 - thetaDeg).toFixed(1)}°)`
    : 'their pulses come from too few directions';
}

function undeterminedWarnings(fitted: Fitted): string[] {
  const { uncertainties } = fitted.outcome;
  const combinationOf = (channel: number) =>
    AXES.filter((axis) => uncertainties[channel]!.undetermined.includes(axis)).join(' against ');
  const combinations = new Set(fitted.problem.channels.map(combinationOf).filter(Boolean));
  return [...combinations].map((combination) => {
    const affected = fitted.problem.channels.filter((channel) => combinationOf(channel) === combination);
    return (
      `The data cannot fix ${combination} for ${counted(affected.length, 'channel')} (${labelsOf(fitted, affected)}), because ` +
      `${whyUndetermined(fitted)}. Those values are not measurements: add other directions, or ask less with --fit.`
    );
  });
}

function clusterWarnings(fitted: Fitted): string[] {
  const { clusters } = fitted.outcome;
  const wanted = fitted.problem.channels.filter((channel) => fitted.options.fixed.has(channel));
  const warnings = [
    clusters.length > 1 &&
      `No pulse links ${clusters.length} groups of channels (those with ${labelsOf(
        fitted,
        clusters.map(({ channels }) => channels[0]!),
      )}), ` + 'so each has an origin of its own, and how they lie to each other is not measured.',
    fitted.options.fixed.size > 0 &&
      clusters.every(({ fixed }) => fixed.length === 0) &&
      `${wanted.length > 0 ? `Channel ${labelsOf(fitted, wanted)}` : 'The antenna of --fix'} has no usable timings here, so the mean is held instead.`,
  ];
  return warnings.filter((warning) => typeof warning === 'string');
}

/** A turn that makes up this share of the squared corrections, in an array of so many channels, is no accident. */
const TURN = { share: 0.8, fewestChannels: 8 };

/** A wrong heading, or sources stated in another frame, is fitted perfectly by turning the array. */
function turnWarning({ problem, outcome, options }: Fitted): string | null {
  const channels = outcome.clusters.flatMap((cluster) => cluster.channels);
  if (channels.length < TURN.fewestChannels || !options.axes.some(isPositionAxis)) return null;
  const arms = channels.map((at) =>
    cross([0, 0, 1], subtract(problem.survey[at]!.positionM, problem.frame.centreM)),
  );
  const moves = channels.map((at) => subtract(outcome.layout[at]!.positionM, problem.survey[at]!.positionM));
  const inertia = sum(arms.map((arm) => dot(arm, arm)));
  const sine = sum(arms.map((arm, at) => dot(arm, moves[at]!))) / inertia;
  if (!(sine ** 2 * inertia > TURN.share * sum(moves.map((move) => norm(move) ** 2)))) return null;
  return (
    `The corrections are mostly a turn of the whole array by ${(Math.asin(Math.min(1, Math.abs(sine))) / RAD_PER_DEG).toPrecision(2)}° about z. ` +
    'Check the heading and the frame of the sources before you apply them.'
  );
}

/** Corrections this many times the stated accuracy of the survey contradict it. */
const CONTRADICTING_PRIORS = 5;

function priorWarning(fitted: Fitted): string | null {
  const { problem, outcome, options } = fitted;
  const { priorM } = options;
  if (typeof priorM !== 'number' || options.method === 'plain') return null;
  const moved = (at: number) => norm(subtract(outcome.layout[at]!.positionM, problem.survey[at]!.positionM));
  const far = problem.channels.filter((at) => moved(at) > CONTRADICTING_PRIORS * priorM);
  if (far.length === 0) return null;
  return `Channel ${labelsOf(fitted, far)} moved by more than ${CONTRADICTING_PRIORS} times --prior, which holds it back. Check the survey, or widen --prior.`;
}

function misfitWarning({ problem, outcome, options }: Fitted): string | null {
  if (options.robust && options.method === 'refined') return null;
  const complaint = wrongModel(problem, residualsOf(problem, outcome.layout), outcome.weighting.weights);
  return complaint && complaint.replace(/^t/, 'T');
}

export function warningsOf(fitted: Fitted): string[] {
  const single = [turnWarning, priorWarning, misfitWarning].map((warningOf) => warningOf(fitted));
  return [
    ...undeterminedWarnings(fitted),
    ...clusterWarnings(fitted),
    ...single.filter((warning) => warning !== null),
  ];
}
