import {
  type Antenna,
  type BeamFacts,
  CELL_BEAMWIDTHS,
  type Pointing,
  type Setup,
} from '@/api/holography/observation';
import { LIGHT_M_PER_S } from '@/api/locit/types';
import { median } from '../fit/statistics';
import { ecefToPlace } from '../geometry/geodesy';
import { RAD_PER_DEG } from '../geometry/vectors';
import { astrohackDiameterM } from './antennas';
import type { PlacedSamples } from './samples';
import { component, extent, mean, unwrapNear } from './series';

/** Azimuth runs from north through east. The angle is negative east of the meridian. */
function parallacticAngleRad(azimuthRad: number, elevationRad: number, latitudeRad: number): number {
  return Math.atan2(
    -Math.sin(azimuthRad) * Math.cos(latitudeRad),
    Math.sin(latitudeRad) * Math.cos(elevationRad) -
      Math.cos(latitudeRad) * Math.sin(elevationRad) * Math.cos(azimuthRad),
  );
}

function widestRad(pairs: Float64Array): number {
  const ranges = [extent(component(pairs, 0)), extent(component(pairs, 1))];
  return Math.max(...ranges.map(([least, greatest]) => greatest - least));
}

function azElFacts({ lm, encoder, target }: Pointing, unwraps: boolean): BeamFacts['azElRad'] {
  const pairs = encoder.every(Number.isFinite) ? encoder : target;
  const [azimuths, elevations] = [component(pairs, 0), component(pairs, 1)];
  for (let at = 1; unwraps && at < azimuths.length; at++)
    azimuths[at] = unwrapNear(azimuths[at]!, azimuths[at - 1]!);
  const offAxis = azimuths.map((_, at) => Math.hypot(lm[2 * at]!, lm[2 * at + 1]!));
  const central = offAxis.indexOf(extent(offAxis)[0]);
  return {
    center: [azimuths[central]!, elevations[central]!],
    mean: [mean(azimuths), mean(elevations)],
    median: [median(azimuths), median(elevations)],
  };
}

export function beamFacts(
  { pointing, slotPointing, time }: PlacedSamples,
  {
    antenna,
    telescope,
    setup,
    isCompat,
  }: { antenna: Antenna; telescope: string; setup: Setup; isCompat: boolean },
): BeamFacts {
  const { frequenciesHz } = setup;
  const diameterM = (isCompat ? astrohackDiameterM(telescope, antenna.name) : undefined) ?? antenna.diameterM;
  const cellRad = (CELL_BEAMWIDTHS * (LIGHT_M_PER_S / median(frequenciesHz))) / diameterM;
  const commandedRad = widestRad(slotPointing.offset);
  const latitudeRad = ecefToPlace(antenna.positionM).latitudeDeg * RAD_PER_DEG;
  const channelWidthHz = Math.abs(frequenciesHz[1]! - frequenciesHz[0]!) || setup.channelWidthHz;
  const [lowHz, highHz] = isCompat ? [frequenciesHz[0]!, frequenciesHz.at(-1)!] : extent(frequenciesHz);
  return {
    diameterM,
    cellRad,
    gridSize: Math.max(
      1,
      Math.ceil((commandedRad > 0 ? commandedRad : widestRad(slotPointing.lm)) / cellRad),
    ),
    lExtent: extent(component(pointing.lm, 0)),
    mExtent: extent(component(pointing.lm, 1)),
    parallacticRad: [0, time.length >> 1, time.length - 1].map((at) =>
      parallacticAngleRad(pointing.target[2 * at]!, pointing.target[2 * at + 1]!, latitudeRad),
    ),
    azElRad: azElFacts(pointing, !isCompat),
    channelWidthHz,
    frequencyRangeHz: [lowHz - channelWidthHz / 2, highHz + channelWidthHz / 2],
  };
}
