// The names in .locit.zarr and .position.zarr.
import type { Antenna, Track } from '@/api/locit/types';
import { add, norm } from '@/science/geometry/vectors';
import { safeAntennaNames } from '../astrohack/antenna-names';

/** Of what Boresight adds to astrohack's layouts. */
export const FORMAT_VERSION = 1;

/** The folder of each antenna, by its name, which may be any text. */
export function antennaFolders(antennas: readonly Antenna[]): Map<string, string> {
  const names = [...new Set(antennas.map(({ name }) => name))];
  return new Map(safeAntennaNames(names).map((safe, at) => [names[at]!, `ant_${safe}`]));
}

export function antennaInfo({ id, name, station, positionM, offsetM, reference, mount }: Antenna) {
  const [x, y, z] = add(positionM, offsetM);
  return {
    id,
    name,
    station,
    geocentric_position: positionM,
    longitude: Math.atan2(y, x),
    latitude: Math.atan2(z, Math.hypot(x, y)),
    radius: norm([x, y, z]),
    offset: offsetM,
    reference,
    mount,
  };
}

/** Converted scans lie in arrays of their own, so that astrohack's arrays hold just what it would write. */
export function phaseArrays(polarisation: number, converted: boolean) {
  const prefix = converted ? `P${polarisation}_REREFERENCED` : `P${polarisation}`;
  return [
    `${prefix.toLowerCase()}_time`,
    `${prefix}_PHASE_GAINS`,
    `${prefix}_FIELD_ID`,
    `${prefix}_PHASE_ERROR`,
  ] as const;
}

export const TRACK_ARRAYS = {
  timeDays: 'time',
  delayS: 'DELAYS',
  modelS: 'MODEL',
  hourAngleRad: 'HOUR_ANGLE',
  declinationRad: 'DECLINATION',
  elevationRad: 'ELEVATION',
  siderealTimeRad: 'LST',
  weight: 'WEIGHT',
} as const satisfies Record<keyof Track, string>;
