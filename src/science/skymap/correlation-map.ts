// The published skymap: the masked sum over pairs of the correlation at each direction's delay.
import {
  copyTo,
  floatsAt,
  kernels,
  reserve,
  reserveCopy,
  reserveZeros,
  withScratch,
} from '../signal/kernels';
import { type Recording, timelineStarts } from './array';
import { createCorrelator, LANES, VECTOR_BYTES } from './correlations';
import { coverageOf, type MapPlan, PAIR_FLOATS, PAIRS_PER_GROUP } from './map-plan';

export interface CorrelationMap {
  /** How many pairs see each column. Where none does, the sum is 0. */
  readonly coverage: Uint32Array;
  /** Each column's highest sum, and the first row that has it. */
  readonly columnSums: Float32Array;
  readonly columnRows: Uint32Array;
  /** (theta, phi), if it was asked for. */
  readonly sum: Float32Array | null;
}

/**
 * Up to four events take as long as one, if their channels start alike relative to each other.
 * No map depends on the events that it was made with.
 */
export function correlationMaps(
  plan: MapPlan,
  recordings: readonly Recording[],
  { withNodes }: { withNodes: boolean },
): CorrelationMap[] {
  const starts = recordings.map((recording) => timelineStarts(recording, plan.array.sampling.stepNs).starts);
  const maps = recordings.map((): CorrelationMap | undefined => undefined);
  starts.forEach((shared, first) => {
    if (maps[first]) return;
    const isAlike = (other: number) =>
      !maps[other] && shared.every((start, at) => start === starts[other]![at]);
    const batch = [...maps.keys()].filter(isAlike).slice(0, LANES);
    const made = withScratch(() =>
      mapLanes(
        plan,
        batch.map((at) => recordings[at]!),
        withNodes,
      ),
    );
    batch.forEach((at, lane) => (maps[at] = made[lane]));
  });
  return maps as CorrelationMap[];
}

function mapLanes(plan: MapPlan, recordings: readonly Recording[], withNodes: boolean): CorrelationMap[] {
  const [rows, columns] = [plan.grid.thetaDeg.length, plan.grid.phiDeg.length];
  const paddedRows = LANES * Math.ceil(rows / LANES);
  const map = sumPairs(plan, recordings, paddedRows);
  const peaksAt = reserve(2 * columns * VECTOR_BYTES);
  kernels.findColumnPeaks(map, columns, paddedRows, rows, peaksAt);
  const peaks = floatsAt(peaksAt, 2 * LANES * columns);
  const nodes = floatsAt(map, LANES * columns * paddedRows);

  return recordings.map(({ rows: usable }, lane) => {
    const [columnSums, columnRows] = [new Float32Array(columns), new Uint32Array(columns)];
    const sum = withNodes ? new Float32Array(rows * columns) : null;
    for (let column = 0; column < columns; column++) {
      columnSums[column] = peaks[2 * LANES * column + lane]!;
      columnRows[column] = peaks[2 * LANES * column + LANES + lane]!;
      for (let row = 0; sum && row < rows; row++) {
        sum[row * columns + column] = nodes[LANES * (column * paddedRows + row) + lane]!;
      }
    }
    const coverage = usable.includes(null)
      ? coverageOf(plan.groups, plan.grid, (channel) => usable[channel] !== null)
      : plan.coverage;
    return { coverage, columnSums, columnRows, sum };
  });
}

/** Gives the address of the map, as (column, row, lane). */
function sumPairs(plan: MapPlan, recordings: readonly Recording[], rows: number): number {
  const columns = plan.grid.phiDeg.length;
  const map = reserveZeros(columns * rows * VECTOR_BYTES);
  const [azimuths, angles] = [reserveCopy(plan.azimuths), reserveCopy(plan.angles)];
  const [points, masks] = [reserve(4 * PAIR_FLOATS * PAIRS_PER_GROUP), reserve(columns)];
  const work = reserve(4 * PAIRS_PER_GROUP * rows + VECTOR_BYTES);
  const correlator = createCorrelator(plan, recordings);
  const { zeroLag, pairBytes } = correlator;
  for (const group of plan.groups) {
    correlator.correlate(group.pairs);
    copyTo(points, group.points);
    const pairs = floatsAt(points, group.points.length);
    group.pairs.forEach((pair, at) => (pairs[PAIR_FLOATS * (at + 1) - 1] = correlator.offsetOf(pair)));
    copyTo(masks, group.masks);
    kernels.addPairMaps(
      map,
      columns,
      rows,
      azimuths,
      angles,
      points,
      masks,
      plan.distance,
      zeroLag,
      pairBytes,
      work,
    );
  }
  return map;
}
