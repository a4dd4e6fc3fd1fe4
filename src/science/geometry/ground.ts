import type { Attitude, Direction } from '@/api/events/types';
import { arrayToEnu, bearingOf, enuToArray } from './attitude';
import { type EllipsoidPoint, meetEllipsoid } from './geodesy';
import { sunEnu } from './sun';
import { directionOf, unitVector } from './vectors';

/** A direction of the array as seen over the ground. */
export interface OverGround {
  readonly bearingDeg: number;
  readonly elevationDeg: number;
  readonly ellipsoid: EllipsoidPoint | null;
}

export function overGround(direction: Direction, attitude: Attitude, headingOffsetDeg: number): OverGround {
  const enu = arrayToEnu(unitVector(direction), attitude, headingOffsetDeg);
  return { ...bearingOf(enu), ellipsoid: meetEllipsoid(attitude, enu) };
}

export function sunInArray(unixSeconds: number, attitude: Attitude, headingOffsetDeg: number): Direction {
  return directionOf(enuToArray(sunEnu(unixSeconds, attitude), attitude, headingOffsetDeg));
}
