import type { RowIndex, RowRange, Scan, Survey } from '@/api/holography/observation';

/** Rows of one scan that lie further apart than this are listed as separate stretches. */
const RANGE_GAP_ROWS = 2048;

/** A test of STATE_ID. A MeasurementSet with no mapping state at all is taken whole. */
export function stateTest(mappingStateIds: readonly number[]): (state: number) => boolean {
  const ids = new Set(mappingStateIds);
  return ids.size === 0 ? () => true : (state) => ids.has(state);
}

/** Ascending stretches that cover the given ones. */
export function joinRanges(ranges: readonly RowRange[]): RowRange[] {
  const joined: [number, number][] = [];
  for (const [start, end] of [...ranges].sort((a, b) => a[0] - b[0])) {
    const last = joined.at(-1);
    if (last && start - last[1] <= RANGE_GAP_ROWS) last[1] = Math.max(last[1], end);
    else joined.push([start, end]);
  }
  return joined;
}

interface Tally {
  readonly ddi: number;
  readonly scan: number;
  readonly intervalAt: Map<number, number>;
  readonly ranges: RowRange[];
  rows: number;
  fieldId: number;
}

class Tallies {
  readonly #byScan = new Map<string, Tally>();

  of(ddi: number, scan: number): Tally {
    const key = `${ddi}/${scan}`;
    let tally = this.#byScan.get(key);
    if (!tally) {
      tally = { ddi, scan, intervalAt: new Map(), ranges: [], rows: 0, fieldId: Infinity };
      this.#byScan.set(key, tally);
    }
    return tally;
  }

  scans(): Scan[] {
    return [...this.#byScan.values()].map(({ intervalAt, ranges, ...tally }) => {
      const times = Float64Array.from(intervalAt.keys()).sort();
      const intervalsS = times.map((time) => intervalAt.get(time)!);
      return { ...tally, times, intervalsS, ranges: joinRanges(ranges) };
    });
  }
}

export interface SurveyedRows extends RowIndex {
  readonly intervalS: Float64Array;
  readonly field: Float64Array;
}

/** Finds the scans in a stretch of the main table, whatever the order of its rows. */
export function surveyRows(rows: SurveyedRows, mappingStateIds: readonly number[]): Survey {
  const { start, time, scan, state, ddi, field, intervalS } = rows;
  const isMapping = stateTest(mappingStateIds);
  const tallies = new Tallies();
  for (let first = 0, end = 1; first < time.length; first = end++) {
    while (
      end < time.length &&
      time[end] === time[first] &&
      ddi[end] === ddi[first] &&
      scan[end] === scan[first] &&
      state[end] === state[first] &&
      field[end] === field[first]
    ) {
      end++;
    }
    if (!isMapping(state[first]!) || !Number.isFinite(time[first])) continue;
    const tally = tallies.of(ddi[first]!, scan[first]!);
    if (!tally.intervalAt.has(time[first]!)) tally.intervalAt.set(time[first]!, intervalS[first]!);
    tally.ranges.push([start + first, start + end]);
    tally.rows += end - first;
    tally.fieldId = Math.min(tally.fieldId, field[first]!);
  }
  const antennaIds = new Set<number>();
  for (let row = 0; row < time.length; row++) antennaIds.add(rows.antenna1[row]!).add(rows.antenna2[row]!);
  return { scans: tallies.scans(), antennaIds: [...antennaIds] };
}

/** The survey of the whole table, from those of its stretches in order. */
export function mergeSurveys(parts: readonly Survey[]): Survey {
  const tallies = new Tallies();
  for (const part of parts.flatMap(({ scans }) => scans)) {
    const tally = tallies.of(part.ddi, part.scan);
    part.times.forEach((time, at) => {
      if (!tally.intervalAt.has(time)) tally.intervalAt.set(time, part.intervalsS[at]!);
    });
    for (const range of part.ranges) tally.ranges.push(range);
    tally.rows += part.rows;
    tally.fieldId = Math.min(tally.fieldId, part.fieldId);
  }
  return { scans: tallies.scans(), antennaIds: [...new Set(parts.flatMap(({ antennaIds }) => antennaIds))] };
}
