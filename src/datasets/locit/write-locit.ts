// .locit.zarr: the gain phases of each antenna and window.
import { join } from 'node:path';
import type { AntennaGains, Gains, Phases, SkyPosition } from '@/api/locit/types';
import type { JsonObject } from '@/formats/zarr/json';
import { consolidate, type Numbers, writeGroup, writeRecord, writeSeries } from '../astrohack/draft';
import { antennaInfo, phaseArrays } from './layout';

function seriesOf(byPolarisation: readonly Phases[], converted: boolean): Record<string, Numbers>[] {
  return byPolarisation.flatMap(({ timeMjd, phaseRad, fieldId, errorRad }, polarisation) => {
    const [time, phase, field, error] = phaseArrays(polarisation, converted);
    return converted && timeMjd.length === 0
      ? []
      : [{ [time]: timeMjd, [phase]: phaseRad, [field]: fieldId, [error]: errorRad }];
  });
}

export interface LocitContent {
  readonly gains: Gains;
  /** Each source in CIRS. */
  readonly places: ReadonlyMap<number, SkyPosition>;
  /** The arguments, as astrohack names them. */
  readonly input: JsonObject;
  readonly provenance: JsonObject;
}

export function writeLocitHeader(folder: string, { gains, places, input, provenance }: LocitContent): void {
  const { telescope, referenceAntenna, sources, timeRangeMjd, epochMjd } = gains.observation;
  const angles = ({ raRad, decRad }: SkyPosition) => [raRad, decRad];
  const described = sources.map(
    ({ id, name, j2000 }) =>
      [id, { id, name, fk5: angles(j2000), precessed: angles(places.get(id)!) }] as const,
  );
  writeRecord(folder, '.locit_input', 'extract_locit', input);
  writeRecord(folder, '.observation_info', 'extract_source_and_telescope', {
    src_dict: Object.fromEntries(described),
    time_range: timeRangeMjd,
    telescope_name: telescope,
  });
  writeRecord(folder, '.locit_attr', 'extract_locit', {
    ...input,
    telescope_name: telescope,
    n_sources: sources.length,
    reference_antenna: referenceAntenna,
    n_antennas: gains.antennas.length,
    ...provenance,
    boresight_epoch_mjd: epochMjd,
    boresight_warnings: gains.warnings,
  });
}

export function writeLocitAntenna(
  folder: string,
  { antenna, windows }: AntennaGains,
  polarisations: readonly string[],
): void {
  writeRecord(folder, '.antenna_info', 'extract_antenna_phase_gains', antennaInfo(antenna));
  for (const { ddi, frequencyHz, bandwidthHz, phases, rereferenced } of windows) {
    const attributes = {
      frequency: frequencyHz,
      bandwidth: [bandwidthHz],
      polarization_scheme: polarisations,
    };
    const group = join(folder, `ddi_${ddi}`);
    const series = [...seriesOf(phases, false), ...seriesOf(rereferenced, true)];
    consolidate(group, [
      ...writeGroup(group, attributes),
      ...series.flatMap((arrays) => writeSeries(group, arrays)),
    ]);
  }
}
