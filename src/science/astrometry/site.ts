import type { Vector } from '@/api/events/types';
import { ecefToPlace } from '../geometry/geodesy';
import { norm, RAD_PER_DEG } from '../geometry/vectors';

export interface Site {
  /** Positive to the east. */
  readonly longitudeRad: number;
  /** Geodetic: the one that gives elevations. */
  readonly latitudeRad: number;
  readonly geocentricLatitudeRad: number;
  readonly radiusM: number;
}

export function siteOf(itrfM: Vector): Site {
  const [x, y, z] = itrfM;
  return {
    longitudeRad: Math.atan2(y, x),
    latitudeRad: ecefToPlace(itrfM).latitudeDeg * RAD_PER_DEG,
    geocentricLatitudeRad: Math.atan2(z, Math.hypot(x, y)),
    radiusM: norm(itrfM),
  };
}
