import { AXES } from '@/api/calibration/types';
import { counted } from '@/api/words';
import { median, rootMeanSquare } from '../fit/statistics';
import { directionOf, norm, subtract } from '../geometry/vectors';
import { usedSightings } from './fit/problem';
import { wrongModel } from './fit/refusals';
import { residualsOf } from './fit/residuals';
import { type Fitted, labelsOf } from './notes';
import { moveOf, wholeArrayWarning } from './whole-array';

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

const errorOf = ({ outcome }: Fitted, channel: number) =>
  Math.hypot(...outcome.uncertainties[channel]!.positionErrorM.filter(Number.isFinite));

/** Corrections this many times the stated accuracy of the survey contradict it. */
const CONTRADICTING_PRIORS = 5;

function priorWarning(fitted: Fitted): string | null {
  const { problem, options } = fitted;
  const { priorM } = options;
  if (typeof priorM !== 'number' || options.method === 'plain') return null;

  const far = problem.channels.filter((at) => norm(moveOf(fitted, at)) > CONTRADICTING_PRIORS * priorM);
  if (far.length === 0) return null;
  return `Channel ${labelsOf(fitted, far)} moved by more than ${CONTRADICTING_PRIORS} times --prior, which holds it back. Check the survey, or widen --prior.`;
}

function misfitWarning({ problem, outcome, options }: Fitted): string | null {
  if (options.robust && options.method === 'refined') return null;
  const complaint = wrongModel(problem, residualsOf(problem, outcome.layout), outcome.weighting.weights);
  return complaint && complaint.replace(/^t/, 'T');
}

/** What is held can only be as right as the survey, and the fit makes up for it with what is free. */
function heldWarning(fitted: Fitted): string | null {
  const held = AXES.filter((axis) => !fitted.options.axes.includes(axis));
  if (!fitted.outcome.doubtsHeld) return null;
  return (
    `The timings fit much better with ${held.join(', ')} free too. The result makes up for what was held, ` +
    'so it is further out than its errors say: try --fit position,delay.'
  );
}

function nearWarning({ outcome: { apparentDistanceM } }: Fitted): string | null {
  if (apparentDistanceM === null) return null;
  return (
    `The waves curve as if the sources stated as directions were about ${Number(apparentDistanceM.toPrecision(2))} m away. The result makes up for ` +
    "that, so it is further out than its errors say: give the pulser's place with --source-position, --source-geodetic or --sources."
  );
}

/** One move this many times the typical one, among so many channels, is more likely a wrong cable than a wrong survey. */
const STRAY = { moves: 15, fewestChannels: 8, sigmas: 5 };

function strayWarning(fitted: Fitted): string | null {
  const channels = fitted.outcome.clusters.flatMap((cluster) => cluster.channels);
  // One stray shifts all the others, through the mean that is held.
  const middleOf = (axis: number) => median(channels.map((at) => moveOf(fitted, at)[axis]!));
  const common = [middleOf(0), middleOf(1), middleOf(2)] as const;
  const movedM = (at: number) => norm(subtract(moveOf(fitted, at), common));
  const limitM = STRAY.moves * median(channels.map(movedM));
  const strays = channels.filter((at) => movedM(at) > Math.max(limitM, STRAY.sigmas * errorOf(fitted, at)));
  if (channels.length < STRAY.fewestChannels || strays.length === 0) return null;
  return `Channel ${labelsOf(fitted, strays)} moved far more than the others. Check the channel map and the survey there.`;
}

/** The rms correction, in errors of the fit, when the survey is just as accurate. */
const BREAK_EVEN_ERRORS = Math.SQRT2;

/** Without a prior the fit replaces the survey, even where it knows less. */
function noGainWarning(fitted: Fitted): string | null {
  const { outcome, options } = fitted;
  if (typeof options.priorM === 'number') return null;
  const channels = outcome.clusters
    .flatMap((cluster) => cluster.channels)
    .filter((at) => errorOf(fitted, at) > 0 && outcome.uncertainties[at]!.undetermined.length === 0);
  const movesM = channels.map((at) => norm(moveOf(fitted, at)));
  const errorsM = channels.map((at) => errorOf(fitted, at));
  if (
    channels.length === 0 ||
    rootMeanSquare(movesM.map((moveM, at) => moveM / errorsM[at]!)) > BREAK_EVEN_ERRORS
  )
    return null;
  const inMm = (metres: number[]) => `${Number((1000 * median(metres)).toPrecision(2))} mm`;
  return (
    `The positions move by about ${inMm(movesM)} and are measured to ${inMm(errorsM)}, so the survey is likely to be as good as ` +
    "this fit or better. Add events or stronger pulses, ask less with --fit, or give the survey's accuracy with --prior."
  );
}

export function warningsOf(fitted: Fitted): string[] {
  const single = [
    wholeArrayWarning,
    strayWarning,
    priorWarning,
    nearWarning,
    heldWarning,
    misfitWarning,
    noGainWarning,
  ].map((warningOf) => warningOf(fitted));
  return [
    ...undeterminedWarnings(fitted),
    ...clusterWarnings(fitted),
    ...single.filter((warning) => warning !== null),
  ];
}
