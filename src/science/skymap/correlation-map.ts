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
import { type Recording, startFractions } from './array';
import { createCorrelator, LANES, VECTOR_BYTES } from './correlations';
import { coverageOf, type MapPlan, PAIR_FLOATS, PAIRS_PER_GROUP } from './map-plan';

export interface ColumnTops {
  readonly sums: Float32Array;
  /** The first row that has each sum. */
  readonly rows: Float32Array;
}

export interface CorrelationMap {
  /** How many pairs see each column. Where none does, the sum is 0. */
  readonly coverage: Uint32Array;
  /** Each column's highest node above the horizon, then each one's on or below it: a flat array has both. */
  readonly tops: readonly ColumnTops[];
  /** (theta, phi), if it was asked for. */
  readonly sum: Float32Array | null;
}

/**
 * Up to four events take as long as one, if their channels start alike but for whole samples.
 * No map depends on the events that it was made with.
 */
export function correlationMaps(
  plan: MapPlan,
  recordings: readonly Recording[],
  { withNodes }: { withNodes: boolean },
): CorrelationMap[] {
  const starts = recordings.map((recording) => startFractions(recording, plan.array.sampling.stepNs));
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
  const horizon = plan.grid.thetaDeg.filter((theta) => theta < 90).length;
  const halves = [
    [0, horizon],
    [horizon, rows],
  ].filter(([from, to]) => from! < to!);
  const topsAt = halves.map(([from, to]) => {
    const address = reserve(2 * columns * VECTOR_BYTES);
    kernels.findColumnPeaks(map, columns, paddedRows, from!, to!, address);
    return address;
  });
  const nodes = floatsAt(map, LANES * columns * paddedRows);

  return recordings.map(({ rows: usable }, lane) => {
    const tops = topsAt.map((address) => columnTops(floatsAt(address, 2 * LANES * columns), lane));
    const sum = withNodes ? new Float32Array(rows * columns) : null;
    for (let at = 0; sum && at < sum.length; at++) {
      sum[at] = nodes[LANES * ((at % columns) * paddedRows + Math.floor(at / columns)) + lane]!;
    }
    const coverage = usable.includes(null)
      ? coverageOf(plan.groups, plan.grid, (channel) => usable[channel] !== null)
      : plan.coverage;
    return { coverage, tops, sum };
  });
}

function columnTops(lanes: Float32Array, lane: number): ColumnTops {
  const columns = lanes.length / (2 * LANES);
  const tops = { sums: new Float32Array(columns), rows: new Float32Array(columns) };
  for (let column = 0, at = lane; column < columns; column++, at += 2 * LANES) {
    tops.sums[column] = lanes[at]!;
    tops.rows[column] = lanes[at + LANES]!;
  }
  return tops;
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
