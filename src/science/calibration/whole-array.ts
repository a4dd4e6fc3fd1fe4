// Some mistakes are fitted perfectly by moving the whole array, so that only the corrections' pattern shows them.
import type { Vector } from '@/api/events/types';
import { sum } from '../fit/statistics';
import { centroid, cross, dot, RAD_PER_DEG, subtract } from '../geometry/vectors';
import { isPositionAxis } from './fit/parameters';
import type { Fitted } from './notes';

/** A pattern that makes up this share of the squared corrections, in an array of so many channels, is no accident. */
const TELLING = { share: 0.8, fewestChannels: 8 };

interface Mistake {
  /** How a place about the centre moves, for each of the mistake's freedoms. */
  readonly patterns: readonly ((armM: Vector) => Vector)[];
  readonly describe: (amounts: number[]) => string;
}

const about = (axis: Vector) => (armM: Vector) => cross(axis, armM);
const degrees = (sines: number[]) =>
  (Math.asin(Math.min(1, Math.hypot(...sines))) / RAD_PER_DEG).toPrecision(2);

const MISTAKES: readonly Mistake[] = [
  {
    patterns: [about([0, 0, 1])],
    describe: (sines) =>
      `a turn of the whole array by ${degrees(sines)}° about z. Check the heading and the frame of the sources`,
  },
  {
    patterns: [about([1, 0, 0]), about([0, 1, 0])],
    describe: (sines) =>
      `a tilt of the whole array by ${degrees(sines)}°. Check the pitch, the roll and the frame of the sources`,
  },
  {
    patterns: [(armM) => armM],
    describe: ([strain]) =>
      `a scaling of the whole array by ${(1 + strain!).toFixed(4)}. Check the refractive index, the sampling rate and the unit of the positions`,
  },
];

export const moveOf = ({ problem, outcome }: Fitted, channel: number): Vector =>
  subtract(outcome.layout[channel]!.positionM, problem.survey[channel]!.positionM);

/** Over all channels. */
const overlapOf = (a: readonly Vector[], b: readonly Vector[]) => sum(a.map((own, at) => dot(own, b[at]!)));

export function wholeArrayWarning(fitted: Fitted): string | null {
  const { problem, outcome, options } = fitted;
  const channels = outcome.clusters.flatMap((cluster) => cluster.channels);
  if (channels.length < TELLING.fewestChannels || !options.axes.some(isPositionAxis)) return null;
  const arms = centred(channels.map((at) => problem.survey[at]!.positionM));
  const moves = centred(channels.map((at) => moveOf(fitted, at)));
  for (const { patterns, describe } of MISTAKES) {
    const fields = patterns.map((pattern) => arms.map(pattern));
    const amounts = fields.map((field) => overlapOf(field, moves) / overlapOf(field, field) || 0);
    const explained = sum(fields.map((field, at) => amounts[at]! * overlapOf(field, moves)));
    if (explained > TELLING.share * overlapOf(moves, moves))
      return `The corrections are mostly ${describe(amounts)} before you apply them.`;
  }
  return null;
}

/** About their mean, since with `--fix` the array turns about that antenna. */
function centred(vectors: readonly Vector[]): Vector[] {
  const mean = centroid(vectors);
  return vectors.map((vector) => subtract(vector, mean));
}
