import type { RowIndex, RowRange } from '@/api/holography/observation';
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

/** Rows that are read at once, and the routes that they serve. */
export interface Block {
  readonly ranges: RowRange[];
  readonly firstRoute: number;
  /** For each route in turn, where its row comes among those read. */
  readonly places: number[];
}

/** The next block, from the route `firstRoute`. Its rows are of the unit's DDI, with one kind of weights. */
export function blockFrom(
  rows: readonly number[],
  firstRoute: number,
  { start, ddi }: RowIndex,
  { setup, shape }: Unit,
  { mostRows, hasSpectrum }: { mostRows: number; hasSpectrum: Uint8Array },
): Block {
  const mostSkipped = MOST_SKIPPED_BYTES / (8 * shape.channels * shape.pols);
  const kind = hasSpectrum[rows[firstRoute]! - start];
  let range: [start: number, end: number] = [rows[firstRoute]!, rows[firstRoute]!];
  const block: Block = { ranges: [range], firstRoute, places: [] };
  let held = 0;
  for (let route = firstRoute; route < rows.length; route++) {
    const row = rows[route]!;
    let joins = row - range[1] <= mostSkipped;
    for (let between = range[1] - start; joins && between < row - start; between++)
      joins = ddi[between] === setup.ddi && hasSpectrum[between] === kind;
    held += joins ? row + 1 - range[1] : 1;
    if (held > mostRows || hasSpectrum[row - start] !== kind) break;
    if (joins) range[1] = row + 1;
    else block.ranges.push((range = [row, row + 1]));
    block.places.push(held - 1);
  }
  return block;
}
