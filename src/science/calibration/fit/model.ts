import type { KnownSource, Vector } from '@/api/events/types';
import { LIGHT_M_PER_NS } from '../../geometry/delays';
import { centroid, norm, scale, subtract, unitVector } from '../../geometry/vectors';

export interface Placement {
  readonly positionM: Vector;
  readonly delayNs: number;
}

/** Per channel. */
export type Layout = readonly Placement[];

export interface Frame {
  readonly centreM: Vector;
  readonly nsPerM: number;
}

/** A source as seen from the frame's centre. The curvature is 1 / distance, and 0 for a plane wave. */
export interface Wave {
  readonly towards: Vector;
  readonly curvaturePerM: number;
}

export function frameOf(layout: Layout, refractiveIndex: number): Frame {
  return {
    centreM: centroid(layout.map(({ positionM }) => positionM)),
    nsPerM: refractiveIndex / LIGHT_M_PER_NS,
  };
}

const NEAREST_M = 1e-6;

export function waveOf(source: KnownSource, { centreM }: Frame): Wave {
  if (source.kind === 'direction') return { towards: unitVector(source.direction), curvaturePerM: 0 };
  const offset = subtract(source.positionM, centreM);
  const distanceM = norm(offset);
  if (distanceM < NEAREST_M) return { towards: [0, 0, 1], curvaturePerM: 1 / NEAREST_M };
  return { towards: scale(offset, 1 / distanceM), curvaturePerM: 1 / distanceM };
}

export interface Arrival {
  /** After the wave passes the centre, cable included. */
  readonly ns: number;
  /** Its gradient with the channel's position. */
  readonly perMetre: Vector;
  /** Its gradient with `towards`, whose part across `towards` is per radian. */
  readonly perRadian: Vector;
}

/**
 * With p the place about the centre, u the direction and R the distance, the extra path |R u - p| - R is
 * (p² / R - 2 p·u) / (|u - p / R| + 1), which holds for a plane wave too and loses no digits far away.
 */
export function arrivalAt(placement: Placement, wave: Wave, { centreM, nsPerM }: Frame): Arrival {
  const { positionM, delayNs } = placement;
  const { towards: u, curvaturePerM } = wave;
  // In components: this is the fit's innermost call.
  const x = positionM[0] - centreM[0];
  const y = positionM[1] - centreM[1];
  const z = positionM[2] - centreM[2];
  const squared = x * x + y * y + z * z;
  const along = x * u[0] + y * u[1] + z * u[2];
  const range = Math.sqrt(Math.max(1 - 2 * along * curvaturePerM + squared * curvaturePerM ** 2, NEAREST_M));
  const gain = -nsPerM / range;
  return {
    ns: ((squared * curvaturePerM - 2 * along) / (range + 1)) * nsPerM + delayNs,
    perMetre: [
      gain * (u[0] - x * curvaturePerM),
      gain * (u[1] - y * curvaturePerM),
      gain * (u[2] - z * curvaturePerM),
    ],
    perRadian: [gain * x, gain * y, gain * z],
  };
}
