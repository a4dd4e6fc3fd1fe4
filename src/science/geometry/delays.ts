import type { Direction, KnownSource, Vector } from '@/api/events/types';
import { add, dot, norm, scale, subtract, unitVector } from './vectors';

export const LIGHT_M_PER_NS = 0.299792458;

/** How a direction becomes a source: a plane wave, or a point at a distance from the origin. */
export interface Wavefront {
  readonly refractiveIndex: number;
  readonly originM: Vector;
  readonly distanceM: number | null;
}

export function sourceToward(direction: Direction, { originM, distanceM }: Wavefront): KnownSource {
  if (distanceM === null) return { kind: 'direction', direction };
  return { kind: 'position', positionM: add(originM, scale(unitVector(direction), distanceM)) };
}

/** When a pulse reaches a phase centre, less when it reaches (0, 0, 0). Cables are not included. */
export function arrivalNs(positionM: Vector, source: KnownSource, refractiveIndex: number): number {
  const pathM =
    source.kind === 'direction'
      ? -dot(positionM, unitVector(source.direction))
      : norm(subtract(source.positionM, positionM)) - norm(source.positionM);
  return (pathM * refractiveIndex) / LIGHT_M_PER_NS;
}

/** Arrival at `a` less arrival at `b`: negative if `a` is first. */
export function pairDelayNs(a: Vector, b: Vector, source: KnownSource, refractiveIndex: number): number {
  return arrivalNs(a, source, refractiveIndex) - arrivalNs(b, source, refractiveIndex);
}
