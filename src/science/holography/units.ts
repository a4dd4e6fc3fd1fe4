import type { NumberedMap } from '@/api/holography/dictionary';
import type { Observation, RowRange, Setup } from '@/api/holography/observation';
import { sum } from '../fit/statistics';
import { antennaIdsOf } from './antennas';
import { sumsBytes, type SumsShape } from './sums';
import { joinRanges } from './survey';
import { astrohackAxis, integrationAxis, type TimeAxis } from './time-axis';

/** A map whose sums need more than this is divided by mapping antenna. */
const MOST_UNIT_BYTES = 512 * 2 ** 20;

export interface MappingAntenna {
  readonly id: number;
  readonly referenceIds: readonly number[];
}

/** What one worker does at a time: some or all of the mapping antennas of one map in one DDI. */
export interface Unit {
  readonly setup: Setup;
  readonly map: number;
  readonly scans: readonly number[];
  readonly mappingStateIds: readonly number[];
  readonly fieldId: number;
  readonly ranges: readonly RowRange[];
  readonly axis: TimeAxis;
  readonly shape: SumsShape;
  readonly antennas: readonly MappingAntenna[];
  /** Those of the whole map. */
  readonly mappingIds: readonly number[];
  readonly isCompat: boolean;
  /** Of its sums. */
  readonly bytes: number;
  /** Its share of the visibilities in its scans, on all baselines. */
  readonly inputBytes: number;
}

export interface UnitsRequest {
  readonly observation: Observation;
  readonly maps: readonly NumberedMap[];
  readonly smoothingS: number | undefined;
  readonly isCompat: boolean;
  readonly mostBytes?: number;
}

export function planUnits({
  observation,
  maps,
  smoothingS,
  isCompat,
  mostBytes = Infinity,
}: UnitsRequest): Unit[] {
  const idsOf = (names: readonly string[]) => antennaIdsOf(observation, names, 'The dictionary');
  return maps.flatMap(({ ddi, map, scans: numbers, ant }) => {
    const setup = observation.setups.find((candidate) => candidate.ddi === ddi)!;
    const scans = observation.scans.filter((scan) => scan.ddi === ddi && numbers.includes(scan.scan));
    const axis = (isCompat ? astrohackAxis : integrationAxis)(scans, smoothingS);
    const [channels, pols] = [setup.frequenciesHz.length, setup.pols.length];
    const shape = { samples: axis.samples, slots: axis.slotTimes.length, channels, pols };
    const mappingIds = idsOf(Object.keys(ant));
    const all = Object.values(ant).map((names, at) => ({ id: mappingIds[at]!, referenceIds: idsOf(names) }));
    const fitting = Math.max(1, Math.floor(Math.min(mostBytes, MOST_UNIT_BYTES) / sumsBytes(shape)));
    const parts = axis.samples === 0 ? 0 : Math.ceil(all.length / fitting);
    const shared = {
      setup,
      map,
      scans: numbers,
      mappingStateIds: observation.mappingStateIds,
      fieldId: Math.min(...scans.map(({ fieldId }) => fieldId)),
      ranges: joinRanges(scans.flatMap(({ ranges }) => ranges)),
      axis,
      shape,
      mappingIds,
      isCompat,
      inputBytes: (8 * channels * pols * sum(scans.map(({ rows }) => rows))) / parts,
    };
    return Array.from({ length: parts }, (_, part) => {
      const antennas = all.slice(
        Math.floor((part * all.length) / parts),
        Math.floor(((part + 1) * all.length) / parts),
      );
      return { ...shared, antennas, bytes: antennas.length * sumsBytes(shape) };
    });
  });
}
