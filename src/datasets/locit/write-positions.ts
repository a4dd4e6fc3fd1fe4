// .position.zarr: a group for each solution. Lengths are stored as light seconds, in the local frame.
import { join } from 'node:path';
import type { FitOptions } from '@/api/locit/options';
import { LIGHT_M_PER_S, type Positions, type Solution, type Track } from '@/api/locit/types';
import type { JsonObject } from '@/formats/zarr/json';
import { RAD_PER_DEG, scale } from '@/science/geometry/vectors';
import { consolidate, writeGroup, writeRecord, writeSeries } from '../astrohack/draft';
import { antennaInfo, TRACK_ARRAYS } from './layout';

export function writePositionHeader(
  folder: string,
  positions: Positions,
  input: JsonObject,
  provenance: JsonObject,
): void {
  const unsolved = positions.solutions.filter(({ fit }) => !fit);
  writeRecord(folder, '.position_input', 'locit', input);
  writeRecord(folder, '.position_attr', 'locit', {
    ...input,
    telescope_name: positions.telescope,
    reference_antenna: positions.referenceAntenna,
    ...provenance,
    boresight_unsolved: unsolved.map(({ antenna, ddi, reason }) => ({
      antenna_info: antennaInfo(antenna),
      ddi,
      reason,
    })),
  });
}

export function writeSolution(
  antennaFolder: string,
  { antenna, ddi, fit }: Solution,
  options: FitOptions,
): void {
  if (!fit) return;
  const { localM, kM, rateSPerDay, delayS, frequenciesHz, track } = fit;
  const attributes = {
    antenna_info: antennaInfo(antenna),
    position_fit: scale(localM.value, 1 / LIGHT_M_PER_S),
    position_error: scale(localM.error, 1 / LIGHT_M_PER_S),
    fixed_delay_fit: delayS.value,
    fixed_delay_error: delayS.error,
    ...(kM && { koff_fit: kM.value / LIGHT_M_PER_S, koff_error: kM.error / LIGHT_M_PER_S }),
    ...(rateSPerDay && { rate_fit: rateSPerDay.value, rate_error: rateSPerDay.error }),
    chi_squared: fit.rmsS ** 2,
    elevation_limit: options.elevationLimit * RAD_PER_DEG,
    polarization: options.polarization,
    frequency: options.combineDdis === 'simple' ? frequenciesHz : frequenciesHz[0],
    boresight: {
      itrf_m: fit.itrfM.value,
      itrf_error_m: fit.itrfM.error,
      unwrapped: fit.unwrapped,
      warning: fit.warning,
      doubtful: fit.doubtful,
    },
  };
  const arrays = Object.fromEntries(
    Object.entries(TRACK_ARRAYS).map(([key, name]) => [name, track[key as keyof Track]]),
  );
  const folder = ddi === null ? antennaFolder : join(antennaFolder, `ddi_${ddi}`);
  const series = { ...arrays, DELAYS: new Float32Array(track.delayS) };
  consolidate(folder, [...writeGroup(folder, attributes), ...writeSeries(folder, series)]);
}
