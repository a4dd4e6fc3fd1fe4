// Antennas in a plane cannot tell a source from its image in that plane. Near the plane the two share
// one lobe of the beam, so the search finds only one of them, however far apart the fit's errors put them.
import type { Direction, Vector } from '@/api/events/types';
import { sees } from '../../geometry/masks';
import { cross, directionOf, dot, norm, scale, subtract, unitVector } from '../../geometry/vectors';
import { type Antennas, type Aperture, delaySpread } from './aperture';

const POWER_ITERATIONS = 12;

type Axis = 0 | 1 | 2;

const longest = (vectors: readonly Vector[]) => vectors.reduce((a, b) => (norm(b) > norm(a) ? b : a));

/** The axis along which the antennas spread least. Null if they lie on a line. */
function flattestAxis({ points }: Antennas, { members, weights, anchor }: Aperture): Vector | null {
  const moment = (a: Axis, b: Axis) =>
    members.reduce(
      (sum, member, at) =>
        sum + weights[at]! ** 2 * (points[member]![a] - anchor[a]) * (points[member]![b] - anchor[b]),
      0,
    );
  const row = (axis: Axis): Vector => [moment(axis, 0), moment(axis, 1), moment(axis, 2)];
  const [x, y, z] = [row(0), row(1), row(2)];
  // The adjugate of the second moments is their inverse, scaled, and exists for a perfect plane too.
  const adjugate = [cross(y, z), cross(z, x), cross(x, y)] as const;
  let axis = longest(adjugate);
  if (!(norm(axis) > 1e-12 * (x[0] + y[1] + z[2]) ** 2)) return null;
  for (let iteration = 0; iteration < POWER_ITERATIONS; iteration++) {
    const next: Vector = [dot(adjugate[0], axis), dot(adjugate[1], axis), dot(adjugate[2], axis)];
    axis = scale(next, 1 / norm(next));
  }
  return axis;
}

/** The image of a direction in the antennas' plane, if they face it and it is a peak of its own. */
export function mirrorImage(antennas: Antennas, aperture: Aperture, direction: Direction): Direction | null {
  const normal = flattestAxis(antennas, aperture);
  if (!normal) return null;
  const { channels, distance, fieldOfViewDeg } = antennas;
  const towards = unitVector(direction);
  const height = dot(towards, normal) - (distance === 0 ? 0 : dot(aperture.anchor, normal) / distance);
  const lowered = (times: number) => directionOf(subtract(towards, scale(normal, times * height)));
  const spreadTo = (other: Direction) => delaySpread(antennas, aperture, towards, unitVector(other));
  const [between, image] = [lowered(1), lowered(2)];
  const facing = aperture.members.filter((member) => sees(channels[member]!, image.phiDeg, fieldOfViewDeg));
  return 2 * facing.length > aperture.members.length && spreadTo(image) < spreadTo(between) ? image : null;
}
