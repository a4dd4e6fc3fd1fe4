import type { Direction, KnownSource, Vector } from '@/api/events/types';

export const RAD_PER_DEG = Math.PI / 180;

export const add = (a: Vector, b: Vector): Vector => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
export const subtract = (a: Vector, b: Vector): Vector => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const scale = (a: Vector, factor: number): Vector => [a[0] * factor, a[1] * factor, a[2] * factor];
export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const norm = (a: Vector): number => Math.sqrt(dot(a, a));

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function centroid(points: readonly Vector[]): Vector {
  return scale(points.reduce(add, [0, 0, 0]), 1 / points.length);
}

/** Into [0, 360). */
export function wrapDeg(angleDeg: number): number {
  const wrapped = angleDeg - 360 * Math.floor(angleDeg / 360);
  return wrapped < 360 ? wrapped : 0;
}

/** `a - b` the short way round, in [-180, 180). */
export function differenceDeg(aDeg: number, bDeg: number): number {
  return wrapDeg(aDeg - bDeg + 180) - 180;
}

/** The unit vector towards a direction. */
export function unitVector({ phiDeg, thetaDeg }: Direction): Vector {
  const phi = phiDeg * RAD_PER_DEG;
  const horizontal = Math.sin(thetaDeg * RAD_PER_DEG);
  return [horizontal * Math.cos(phi), horizontal * Math.sin(phi), Math.cos(thetaDeg * RAD_PER_DEG)];
}

/** The inverse of `unitVector`, for a vector of any length. */
export function directionOf([x, y, z]: Vector): Direction {
  return {
    phiDeg: wrapDeg(Math.atan2(y, x) / RAD_PER_DEG),
    thetaDeg: Math.atan2(Math.hypot(x, y), z) / RAD_PER_DEG,
  };
}

/** The angle on the sky between two directions. */
export function separationDeg(a: Direction, b: Direction): number {
  const [u, v] = [unitVector(a), unitVector(b)];
  return Math.atan2(norm(cross(u, v)), dot(u, v)) / RAD_PER_DEG;
}

/** Where a source appears from a point of the array. */
export function apparentDirection(source: KnownSource, fromM: Vector): Direction {
  return source.kind === 'direction' ? source.direction : directionOf(subtract(source.positionM, fromM));
}
