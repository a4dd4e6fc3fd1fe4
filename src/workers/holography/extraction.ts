import type { Header, RowRange, Track } from '@/api/holography/observation';
import type { AveragingOptions } from '@/api/holography/options';
import { LIGHT_M_PER_S } from '@/api/locit/types';
import { cellReader, readRowIndex } from '@/datasets/holography/main-table';
import { mainTable, type Opened } from '@/datasets/holography/measurement-set';
import { writeBeam, type WrittenBeam } from '@/datasets/holography/write-holog';
import { readTrackBack } from '@/datasets/holography/write-point';
import { beamFacts } from '@/science/holography/facts';
import { LONGEST_BRIDGED_GAP_S } from '@/science/holography/resample';
import { blockFrom, routeRows } from '@/science/holography/route';
import { RowAdder } from '@/science/holography/row-adder';
import { type PlacedSamples, placeSamples } from '@/science/holography/samples';
import { sumsIn, takeMeans } from '@/science/holography/sums';
import type { Unit } from '@/science/holography/units';

export type { Unit };

/** Averaging over more than this share of λ/D blurs the beam noticeably. */
const MOST_SMEAR_BEAMWIDTHS = 0.25;

interface UnitInProgress {
  readonly unit: Unit;
  /** Holds the unit's sums from batch to batch. */
  readonly memory: SharedArrayBuffer;
  readonly options: AveragingOptions;
}

/** Adds a stretch of the main table to the sums. `cursor` is what the last batch gave, or null for the first. */
export function accumulate({
  ms,
  unit,
  memory,
  options,
  range,
  cursor,
}: UnitInProgress & { ms: Opened; range: RowRange; cursor: number | null }) {
  if (cursor === null) new Float64Array(memory, 0, unit.bytes / 8).fill(0);
  const table = mainTable(ms);
  const index = readRowIndex(table, range);
  const rowFlags = table.has('FLAG_ROW')
    ? table.column('FLAG_ROW').numbers(range[0], range[1] - range[0])
    : undefined;
  const routes = routeRows(index, rowFlags, unit, cursor ?? 0);
  const usesSpectrum = options.weightSpectrum && !unit.isCompat;
  const reader = cellReader(table, range, unit.setup, { dataColumn: options.dataColumn, usesSpectrum });
  const adder = new RowAdder(unit, memory);
  for (let route = 0; route < routes.rows.length;) {
    const block = blockFrom(routes.rows, route, index, unit, reader);
    adder.addBlock(reader.read(block.ranges), block, routes);
    route += block.places.length;
  }
  return { cursor: routes.cursor, unsound: adder.unsound };
}

function placementWarnings(
  { bridged, lost, smearRad }: PlacedSamples,
  { isCompat, map }: Unit,
  name: string,
  beamwidthRad: number,
): string[] {
  return [
    bridged > 0 &&
      isCompat &&
      `${name} has gaps in its pointing in map ${map}, so astrohack's rules make all its offsets wrong. Leave out --compat.`,
    bridged > 0 &&
      !isCompat &&
      `${name} has gaps in its pointing in map ${map}: the offsets of ${bridged} integrations are interpolated.`,
    lost > 0 &&
      `${lost} samples of ${name} in map ${map} are left out: its pointing does not reach them, or stops for over ${LONGEST_BRIDGED_GAP_S} s.`,
    smearRad > MOST_SMEAR_BEAMWIDTHS * beamwidthRad &&
      'The time smoothing averages integrations that are over half a beamwidth apart, which blurs the beam. Use a shorter interval.',
  ].filter((warning) => warning !== false);
}

export interface TrackSource {
  readonly store: string;
  /** By antenna id, if this job wrote the store. */
  readonly writtenRows: readonly number[] | null;
}

async function trackOf({ store, writtenRows }: TrackSource, id: number, name: string): Promise<Track> {
  if (writtenRows) return readTrackBack(store, name, writtenRows[id]!);
  return (await import('@/datasets/holography/read-point')).readTrack(store, name);
}

/** Turns one antenna's sums into its group of the output. */
export async function finishBeam(
  input: UnitInProgress & { header: Header; antennaIndex: number; tracks: TrackSource; store: string },
): Promise<{ written: WrittenBeam | null; warnings: string[] }> {
  const { unit, header, antennaIndex } = input;
  const { setup, shape, axis, map, isCompat } = unit;
  const { id, referenceIds } = unit.antennas[antennaIndex]!;
  const antenna = header.antennas[id]!;
  const sums = sumsIn(input.memory, shape, antennaIndex);
  const isGaussian = input.options.pointingInterpolationMethod === 'gaussian';
  const placed = placeSamples(await trackOf(input.tracks, id, antenna.name), axis, sums.seen, {
    isCompat,
    isGaussian,
  });
  const warnings = placementWarnings(
    placed,
    unit,
    antenna.name,
    LIGHT_M_PER_S / setup.frequenciesHz[0]! / antenna.diameterM,
  );
  const means = takeMeans(sums, placed.kept, shape.channels * shape.pols);
  if (means.weight.every((weight) => weight === 0)) {
    return {
      written: null,
      warnings: [
        ...warnings,
        `${antenna.name} has no unflagged data with weight in map ${map} of DDI ${setup.ddi}, and is not written.`,
      ],
    };
  }
  const beam = {
    ...means,
    time: placed.time,
    lm: placed.pointing.lm,
    frequenciesHz: setup.frequenciesHz,
    pols: setup.pols,
  };
  const written = writeBeam(input.store, beam, placed.pointing.offset, {
    header,
    setup,
    map,
    antenna,
    references: referenceIds.map((other) => header.antennas[other]!),
    field: header.fields[unit.fieldId],
    binS: axis.binS,
    facts: beamFacts(placed, { antenna, telescope: header.telescope, setup, isCompat }),
  });
  return { written, warnings };
}
