// Which antennas listen to a direction, with what weight, and when a wave reaches each.
// Lengths and times are in samples throughout the refined method.
import type { Channel, Direction, Vector } from '@/api/events/types';
import { sees } from '../../geometry/masks';
import { dot, RAD_PER_DEG, unitVector } from '../../geometry/vectors';

/** The assumed beam falls to half its amplitude at this share of the field of view. The fit learns the rest. */
const HALF_AMPLITUDE_SHARE = 0.8;
/** Antennas with less gain than this, beside the best one, add nothing worth their cost. */
const LEAST_GAIN = 0.15;

/** One subarray of one polarisation. */
export interface Antennas {
  readonly channels: readonly Channel[];
  readonly points: readonly Vector[];
  /** Of the source from the origin; 0 for a plane wave. */
  readonly distance: number;
  readonly fieldOfViewDeg: number;
}

export interface Aperture {
  /** Indices into the antennas. */
  readonly members: readonly number[];
  /** Their squares sum to 1, so that a beam of unit noises has unit noise. */
  readonly weights: readonly number[];
  /** The weighted centre. Times taken here hardly change with the direction tried. */
  readonly anchor: Vector;
}

/** How much later than at the origin a wave from the unit vector `towards` reaches a point. */
export function lateness(point: Vector, towards: Vector, distance: number): number {
  const ahead = dot(point, towards);
  if (distance === 0) return -ahead;
  return Math.sqrt(Math.max(0, distance * (distance - 2 * ahead) + dot(point, point))) - distance;
}

export function apertureOf(
  antennas: Antennas,
  members: readonly number[],
  gains: readonly number[],
): Aperture {
  const norm = Math.sqrt(gains.reduce((sum, gain) => sum + gain * gain, 0));
  const weights = gains.map((gain) => gain / norm);
  const along = (axis: number) =>
    members.reduce((sum, member, at) => sum + weights[at]! ** 2 * antennas.points[member]![axis]!, 0);
  return { members, weights, anchor: [along(0), along(1), along(2)] };
}

/** The usable antennas that see a direction, weighted by their likely gain towards it. */
export function apertureToward(
  antennas: Antennas,
  direction: Direction,
  isUsable: (antenna: number) => boolean = () => true,
): Aperture {
  const { channels, fieldOfViewDeg } = antennas;
  const towards = unitVector(direction);
  const seeing = [...channels.keys()].filter(
    (at) => sees(channels[at]!, direction.phiDeg, fieldOfViewDeg) && isUsable(at),
  );
  const halvings = seeing.map((at) => {
    const { azimuthDeg, elevationDeg } = channels[at]!;
    if (azimuthDeg === null) return 0;
    const boresight = unitVector({ phiDeg: azimuthDeg, thetaDeg: 90 - (elevationDeg ?? 0) });
    const offDeg = Math.acos(Math.min(Math.max(dot(boresight, towards), -1), 1)) / RAD_PER_DEG;
    return (offDeg / (HALF_AMPLITUDE_SHARE * fieldOfViewDeg)) ** 2;
  });
  const fewest = Math.min(...halvings);
  const gains = halvings.map((count) => 2 ** (fewest - count));
  return apertureOf(
    antennas,
    seeing.filter((_, at) => gains[at]! >= LEAST_GAIN),
    gains.filter((gain) => gain >= LEAST_GAIN),
  );
}

/** The weighted rms by which the antennas' relative arrival times differ between two directions. */
export function delaySpread(
  { points, distance }: Antennas,
  { members, weights }: Aperture,
  a: Vector,
  b: Vector,
): number {
  let sum = 0;
  let squares = 0;
  for (let at = 0; at < members.length; at++) {
    const point = points[members[at]!]!;
    const change = lateness(point, a, distance) - lateness(point, b, distance);
    sum += weights[at]! ** 2 * change;
    squares += (weights[at]! * change) ** 2;
  }
  return Math.sqrt(Math.max(0, squares - sum * sum));
}
