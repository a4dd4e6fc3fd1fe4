import type { Antenna } from '@/api/holography/observation';
import type { ArrayAntenna } from '@/api/holography/types';
import { ecefToEnu, ecefToPlace } from '@/science/geometry/geodesy';
import { centroid, subtract } from '@/science/geometry/vectors';

export function layOutArray(
  antennas: readonly Pick<Antenna, 'name' | 'station' | 'positionM'>[],
): ArrayAntenna[] {
  const centre = centroid(antennas.map(({ positionM }) => positionM));
  return antennas.map(({ name, station, positionM }) => {
    const [eastM, northM] = ecefToEnu(subtract(positionM, centre), ecefToPlace(centre));
    return { name, station, placeM: Number.isFinite(eastM + northM) ? [eastM, northM] : null };
  });
}
