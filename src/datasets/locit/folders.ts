import type { Antenna } from '@/api/locit/types';
import { safeAntennaNames } from '../astrohack/antenna-names';

/** Of what Boresight adds to astrohack's layouts. */
export const FORMAT_VERSION = 1;

/** The folder of each antenna, by its name, which may be any text. */
export function antennaFolders(antennas: readonly Antenna[]): Map<string, string> {
  const names = [...new Set(antennas.map(({ name }) => name))];
  return new Map(safeAntennaNames(names).map((safe, at) => [names[at]!, `ant_${safe}`]));
}
