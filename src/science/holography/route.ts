import type { RowIndex } from '@/api/holography/observation';
import { stateTest } from './survey';
import { astrohackCursor, integrationFinder } from './time-axis';
import type { Unit } from './units';

/** Where rows go, in the order of the table. A row between two mapping antennas may go to both. */
export interface Routes {
  readonly rows: number[];
  readonly slots: number[];
  /** Into the unit's antennas. */
  readonly antennaIndices: number[];
  /** Whether the mapping antenna is ANTENNA2. */
  readonly isReversed: boolean[];
  /** Where the next batch goes on from. */
  readonly cursor: number;
}

const ANTENNA_IDS = 2 ** 15;

/** `rowFlags` is FLAG_ROW, which astrohack ignores. */
export function routeRows(
  index: RowIndex,
  rowFlags: Float64Array | undefined,
  unit: Unit,
  cursor: number,
): Routes {
  const { start, time, scan, state, ddi, antenna1, antenna2 } = index;
  const { axis, isCompat } = unit;
  const [asFirst, asSecond] = [new Map<number, number>(), new Map<number, number>()];
  unit.antennas.forEach(({ id, referenceIds }, antennaIndex) => {
    for (const other of referenceIds) {
      asFirst.set(id * ANTENNA_IDS + other, antennaIndex);
      // astrohack gives a row to ANTENNA1 alone whenever that is a mapping antenna.
      if (!isCompat || !unit.mappingIds.includes(other)) asSecond.set(other * ANTENNA_IDS + id, antennaIndex);
    }
  });
  const isMapping = stateTest(unit.mappingStateIds);
  const scans = new Set(unit.scans);
  const finder = isCompat
    ? astrohackCursor(axis.slotTimes, axis.binS, cursor)
    : integrationFinder(axis.slotTimes);
  const routes: Omit<Routes, 'cursor'> = { rows: [], slots: [], antennaIndices: [], isReversed: [] };
  const send = (row: number, slot: number, antennaIndex: number | undefined, isReversed: boolean) => {
    if (antennaIndex === undefined) return;
    routes.rows.push(row);
    routes.slots.push(slot);
    routes.antennaIndices.push(antennaIndex);
    routes.isReversed.push(isReversed);
  };
  for (let at = 0; at < time.length; at++) {
    if (ddi[at] !== unit.setup.ddi || !scans.has(scan[at]!) || !isMapping(state[at]!)) continue;
    const slot = finder.slotOf(time[at]!);
    if (slot < 0 || (!isCompat && rowFlags?.[at])) continue;
    const baseline = antenna1[at]! * ANTENNA_IDS + antenna2[at]!;
    send(start + at, slot, asFirst.get(baseline), false);
    send(start + at, slot, asSecond.get(baseline), true);
  }
  return { ...routes, cursor: finder.position };
}

/** Unwanted rows between wanted ones are read too, up to this many bytes, which costs less than another read. */
const MOST_SKIPPED_BYTES = 2 ** 15;

/** The end of the rows to read at once, from `rows[first]`. They are all of the unit's DDI. */
export function spanEnd(
  rows: readonly number[],
  first: number,
  { start, ddi }: RowIndex,
  { setup, shape }: Unit,
  mostRows: number,
): number {
  const mostSkipped = MOST_SKIPPED_BYTES / (8 * shape.channels * shape.pols);
  let end = rows[first]! + 1;
  for (let at = first + 1; at < rows.length; at++) {
    const next = rows[at]!;
    if (next - end > mostSkipped || next - rows[first]! >= mostRows) break;
    for (let row = end; row < next; row++) if (ddi[row - start] !== setup.ddi) return end;
    end = next + 1;
  }
  return end;
}
