// The attitude describes a platform with a forward axis: heading clockwise from north, then pitch
// (positive nose up), then roll (positive right side down). That axis lies at phi = headingOffsetDeg
// in the array's frame, so a level array sees phi at the bearing heading + offset - phi.
import type { Attitude, Vector } from '@/api/events/types';
import { enuBetween, type Place } from './geodesy';
import { directionOf, RAD_PER_DEG, wrapDeg } from './vectors';

type Axis = 0 | 1 | 2;
type Turn = readonly [about: Axis, angleDeg: number];

/** Right-handed. */
function turn(vector: Vector, [about, angleDeg]: Turn): Vector {
  const [sin, cos] = [Math.sin(angleDeg * RAD_PER_DEG), Math.cos(angleDeg * RAD_PER_DEG)];
  const [from, to] = [((about + 1) % 3) as Axis, ((about + 2) % 3) as Axis];
  const turned: [number, number, number] = [...vector];
  turned[from] = cos * vector[from] - sin * vector[to];
  turned[to] = sin * vector[from] + cos * vector[to];
  return turned;
}

function turnsToEnu({ headingDeg, pitchDeg, rollDeg }: Attitude, headingOffsetDeg: number): Turn[] {
  return [
    [2, -headingOffsetDeg],
    [0, rollDeg],
    [1, -pitchDeg],
    [2, 90 - headingDeg],
  ];
}

/** Turns a vector of the array's frame into east, north and up. */
export function arrayToEnu(vector: Vector, attitude: Attitude, headingOffsetDeg: number): Vector {
  return turnsToEnu(attitude, headingOffsetDeg).reduce(turn, vector);
}

export function enuToArray(enu: Vector, attitude: Attitude, headingOffsetDeg: number): Vector {
  return turnsToEnu(attitude, headingOffsetDeg).reduceRight(
    (vector, [about, angleDeg]) => turn(vector, [about, -angleDeg]),
    enu,
  );
}

/** The bearing runs clockwise from north; the elevation is positive above the local horizontal. */
export function bearingOf(enu: Vector): { bearingDeg: number; elevationDeg: number } {
  const { phiDeg, thetaDeg } = directionOf(enu);
  return { bearingDeg: wrapDeg(90 - phiDeg), elevationDeg: 90 - thetaDeg };
}

/** A place on Earth as a position in the array's frame, whose origin is at the attitude's place. */
export function placeInArray(place: Place, attitude: Attitude, headingOffsetDeg: number): Vector {
  return enuToArray(enuBetween(attitude, place), attitude, headingOffsetDeg);
}
