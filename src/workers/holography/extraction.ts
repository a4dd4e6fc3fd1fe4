import { type Header, LIGHT_M_PER_S, type RowRange } from '@/api/holography/observation';
import type { AveragingOptions } from '@/api/holography/options';
import { CellReader, readRowIndex } from '@/datasets/holography/main-table';
import { mainTable, type Opened } from '@/datasets/holography/measurement-set';
import { readTrack } from '@/datasets/holography/point-store';
import { writeBeam, type WrittenBeam } from '@/datasets/holography/write-holog';
import { beamFacts } from '@/science/holography/facts';
import { LONGEST_BRIDGED_GAP_S } from '@/science/holography/resample';
import { routeRows } from '@/science/holography/route';
import { type PlacedSamples, placeSamples } from '@/science/holography/samples';
import { asStored, reversed, RowAdder, sumsIn, takeMeans } from '@/science/holography/sums';
import type { Unit } from '@/science/holography/units';

export type { Unit };

/** Unwanted rows between wanted ones are read too, up to this many bytes, which costs less than another read. */
const MOST_SKIPPED_BYTES = 2 ** 15;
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
  if (cursor === null) new Uint8Array(memory, 0, unit.bytes).fill(0);
  const { setup, shape, axis, isCompat } = unit;
  const table = mainTable(ms);
  const index = readRowIndex(table, range);
  const rowFlags = table.has('FLAG_ROW')
    ? table.column('FLAG_ROW').numbers(range[0], range[1] - range[0])
    : undefined;
  const {
    rows,
    slots,
    antennaIndices,
    isReversed,
    cursor: next,
  } = routeRows(index, rowFlags, unit, cursor ?? 0);
  const reader = new CellReader(table, setup, options.dataColumn, options.weightSpectrum && !isCompat);
  const mostSkipped = MOST_SKIPPED_BYTES / (8 * shape.channels * shape.pols);
  const spanEnd = (first: number) => {
    let end = rows[first]! + 1;
    for (
      let at = first + 1;
      at < rows.length && rows[at]! - end <= mostSkipped && rows[at]! - rows[first]! < reader.mostRows;
      at++
    ) {
      for (let row = end; row < rows[at]!; row++) if (index.ddi[row - index.start] !== setup.ddi) return end;
      end = rows[at]! + 1;
    }
    return end;
  };
  const sums = unit.antennas.map((_, at) => sumsIn(memory, shape, at));
  const [forwards, backwards] = [asStored(setup.pols), reversed(setup.pols, !isCompat)];
  const adder = new RowAdder(shape, !isCompat);
  for (let at = 0; at < rows.length;) {
    const cells = reader.read(rows[at]!, spanEnd(at));
    for (; rows[at]! < cells.end; at++) {
      const own = sums[antennaIndices[at]!]!;
      const added = adder.add(
        cells,
        rows[at]!,
        isReversed[at] ? backwards : forwards,
        own,
        axis.sampleOfSlot[slots[at]!]!,
      );
      if (added) own.seen[slots[at]!] = 1;
    }
  }
  return { cursor: next, unsound: adder.unsound };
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

/** Turns one antenna's sums into its group of the output. */
export async function finishBeam(
  input: UnitInProgress & { header: Header; antennaIndex: number; pointStore: string; store: string },
): Promise<{ written: WrittenBeam | null; warnings: string[] }> {
  const { unit, header, antennaIndex } = input;
  const { setup, shape, axis, map, isCompat } = unit;
  const { id, referenceIds } = unit.antennas[antennaIndex]!;
  const antenna = header.antennas[id]!;
  const sums = sumsIn(input.memory, shape, antennaIndex);
  const isGaussian = input.options.pointingInterpolationMethod === 'gaussian';
  const placed = placeSamples(await readTrack(input.pointStore, antenna.name), axis, sums.seen, {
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
  const written = await writeBeam(input.store, beam, placed.pointing.offset, {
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
