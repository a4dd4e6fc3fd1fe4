import type { Vector } from '@/api/events/types';
import { add, dot, scale, subtract, RAD_PER_DEG } from './vectors';

const EQUATORIAL_RADIUS_M = 6378137;
const FLATTENING = 1 / 298.257223563;
const POLAR_RADIUS_M = EQUATORIAL_RADIUS_M * (1 - FLATTENING);
const ECCENTRICITY_SQUARED = FLATTENING * (2 - FLATTENING);

/** WGS84. The altitude is above the ellipsoid. */
export interface Place {
  readonly latitudeDeg: number;
  readonly longitudeDeg: number;
  readonly altitudeM: number;
}

function primeVerticalRadiusM(latitude: number): number {
  return EQUATORIAL_RADIUS_M / Math.sqrt(1 - ECCENTRICITY_SQUARED * Math.sin(latitude) ** 2);
}

/** Earth-centred, Earth-fixed metres. */
export function placeToEcef({ latitudeDeg, longitudeDeg, altitudeM }: Place): Vector {
  const [latitude, longitude] = [latitudeDeg * RAD_PER_DEG, longitudeDeg * RAD_PER_DEG];
  const radiusM = primeVerticalRadiusM(latitude);
  const fromAxisM = (radiusM + altitudeM) * Math.cos(latitude);
  const zM = (radiusM * (1 - ECCENTRICITY_SQUARED) + altitudeM) * Math.sin(latitude);
  return [fromAxisM * Math.cos(longitude), fromAxisM * Math.sin(longitude), zM];
}

export function ecefToPlace([x, y, z]: Vector): Place {
  const fromAxisM = Math.hypot(x, y);
  let latitude = Math.atan2(z, fromAxisM);
  // Each round shrinks the error by the eccentricity squared, 1/150.
  for (let round = 0; round < 7; round++) {
    const offsetM = ECCENTRICITY_SQUARED * primeVerticalRadiusM(latitude) * Math.sin(latitude);
    latitude = Math.atan2(z + offsetM, fromAxisM);
  }
  const alongNormalM = fromAxisM * Math.cos(latitude) + z * Math.sin(latitude);
  return {
    latitudeDeg: latitude / RAD_PER_DEG,
    longitudeDeg: Math.atan2(y, x) / RAD_PER_DEG,
    altitudeM: alongNormalM - EQUATORIAL_RADIUS_M ** 2 / primeVerticalRadiusM(latitude),
  };
}

/** East, north and up at a place, as Earth-fixed unit vectors. */
function localAxes({ latitudeDeg, longitudeDeg }: Place): readonly [Vector, Vector, Vector] {
  const [sinLat, cosLat] = [Math.sin(latitudeDeg * RAD_PER_DEG), Math.cos(latitudeDeg * RAD_PER_DEG)];
  const [sinLon, cosLon] = [Math.sin(longitudeDeg * RAD_PER_DEG), Math.cos(longitudeDeg * RAD_PER_DEG)];
  return [
    [-sinLon, cosLon, 0],
    [-sinLat * cosLon, -sinLat * sinLon, cosLat],
    [cosLat * cosLon, cosLat * sinLon, sinLat],
  ];
}

/** Turns an Earth-fixed vector into east, north and up at a place. */
export function ecefToEnu(vector: Vector, at: Place): Vector {
  const [east, north, up] = localAxes(at);
  return [dot(vector, east), dot(vector, north), dot(vector, up)];
}

function enuToEcef(enu: Vector, at: Place): Vector {
  const [east, north, up] = localAxes(at);
  return add(add(scale(east, enu[0]), scale(north, enu[1])), scale(up, enu[2]));
}

/** Metres east, north and up from one place to another, along the straight line. */
export function enuBetween(from: Place, to: Place): Vector {
  return ecefToEnu(subtract(placeToEcef(to), placeToEcef(from)), from);
}

export interface EllipsoidPoint {
  readonly latitudeDeg: number;
  readonly longitudeDeg: number;
  readonly distanceM: number;
}

/**
 * Where a straight ray along a unit east/north/up vector first meets the ellipsoid. Null if it passes
 * above the horizon, or starts inside, where the only crossing is a way out and not the ground.
 */
export function meetEllipsoid(from: Place, enu: Vector): EllipsoidPoint | null {
  const [origin, along] = [placeToEcef(from), enuToEcef(enu, from)];
  const [start, step] = [ontoUnitSphere(origin), ontoUnitSphere(along)];
  const [a, halfB, c] = [dot(step, step), dot(start, step), dot(start, start) - 1];
  const discriminant = halfB ** 2 - a * c;
  if (!(from.altitudeM > 0 && halfB < 0 && discriminant >= 0)) return null;
  const distanceM = c / (Math.sqrt(discriminant) - halfB);
  const { latitudeDeg, longitudeDeg } = ecefToPlace(add(origin, scale(along, distanceM)));
  return { latitudeDeg, longitudeDeg, distanceM };
}

function ontoUnitSphere([x, y, z]: Vector): Vector {
  return [x / EQUATORIAL_RADIUS_M, y / EQUATORIAL_RADIUS_M, z / POLAR_RADIUS_M];
}
