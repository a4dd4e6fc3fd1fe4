import {
  type Antenna,
  type BeamFacts,
  type Field,
  type Header,
  type Setup,
} from '@/api/holography/observation';
import { LIGHT_M_PER_S } from '@/api/locit/types';

const SECONDS_PER_DAY = 86_400;

export interface BeamDescription {
  readonly header: Header;
  readonly setup: Setup;
  readonly map: number;
  readonly antenna: Antenna;
  readonly references: readonly Antenna[];
  readonly field: Field | undefined;
  readonly binS: number;
  readonly facts: BeamFacts;
}

function general({ header, antenna, references, field, facts }: BeamDescription, times: Float64Array) {
  const [start, stop] = header.timeRange ?? [times[0]!, times.at(-1)!];
  const [ra, dec] = field?.phaseCentreRad ?? [NaN, NaN];
  return {
    'telescope name': header.telescope,
    'antenna name': antenna.name,
    station: antenna.station,
    source: field?.name ?? '',
    'phase center': [ra < 0 ? ra + 2 * Math.PI : ra, dec],
    'start time': start / SECONDS_PER_DAY,
    'stop time': stop / SECONDS_PER_DAY,
    duration: stop - start,
    'reference antennas': references.map(({ name, station }) => `${name} @ ${station}`),
    'az el info': facts.azElRad,
  };
}

/** The attributes of a beam's group: `summary` for astrohack 0.9.1, and what follows it for 0.5.2. */
export function beamAttributes(description: BeamDescription, times: Float64Array) {
  const { header, setup, map, antenna, binS, facts } = description;
  const { cellRad, gridSize, lExtent, mExtent } = facts;
  const frequencyHz = setup.frequenciesHz[setup.frequenciesHz.length >> 1]!;
  return {
    ddi: setup.ddi,
    holog_map_key: `map_${map}`,
    time_smoothing_interval: binS,
    parallactic_samples: facts.parallacticRad,
    summary: {
      aperture: null,
      beam: {
        'cell size': cellRad,
        'grid size': [gridSize, gridSize],
        'l extent': lExtent,
        'm extent': mExtent,
      },
      general: general(description, times),
      spectral: {
        'channel width': facts.channelWidthHz,
        'number of channels': setup.frequenciesHz.length,
        'frequency range': facts.frequencyRangeHz,
        'rep. frequency': frequencyHz,
        'rep. wavelength': LIGHT_M_PER_S / frequencyHz,
      },
    },
    antenna_name: antenna.name,
    telescope_name: header.telescope,
    grid_params: { cell_size: cellRad, n_pix: gridSize ** 2 },
    l_min: lExtent[0],
    l_max: lExtent[1],
    m_min: mExtent[0],
    m_max: mExtent[1],
  };
}

export type BeamAttributes = ReturnType<typeof beamAttributes>;
