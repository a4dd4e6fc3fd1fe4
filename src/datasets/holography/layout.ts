// The names in .point.zarr and .holog.zarr.
import type { Antenna } from '@/api/holography/observation';
import type { BeamEntry } from '@/api/holography/types';

/** Of what Boresight adds to astrohack's layouts. */
export const FORMAT_VERSION = 1;
export const POINT_INPUT_FILE = '.point_input';
export const HOLOG_INPUT_FILE = '.holog_input';
export const DICTIONARY_FILE = 'holog_obs_dict.json';

/** The columns of angles in POINTING and in a pointing file, by their names in a track. */
export const ANGLE_COLUMNS = {
  direction: 'DIRECTION',
  target: 'TARGET',
  encoder: 'ENCODER',
  offset: 'POINTING_OFFSET',
} as const;
/** A time and those four pairs. */
export const BYTES_PER_POINTING_ROW = 72;

export type BeamKey = Pick<BeamEntry, 'ddi' | 'map' | 'antenna'>;

export const beamFolder = ({ ddi, map, antenna }: BeamKey): string => `ddi_${ddi}/map_${map}/ant_${antenna}`;

/** An antenna's runs of mapping scans: `ddi_N`, then `map_N`. */
export type Runs = Readonly<Record<string, Readonly<Record<string, readonly number[]>>>>;

export const scansOfRuns = (runs: Runs): number[] => [
  ...new Set(Object.values(runs).flatMap((maps) => Object.values(maps).flat())),
];

export function antennaAttributes(antennas: readonly Antenna[]) {
  const listed = antennas.map(({ name, station, positionM, diameterM }) => ({
    name,
    station,
    position_m: positionM,
    diameter_m: diameterM,
  }));
  return { boresight_antennas: listed };
}
