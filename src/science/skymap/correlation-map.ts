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
import type { Recording } from './array';
import { createCorrelator, LANES, VECTOR_BYTES } from './correlations';
import { coverageOf, type MapPlan, PAIRS_PER_GROUP } from './map-plan';

export interface CorrelationMap {
  /** How many pairs see each column. Where none does, the sum is 0. */
  readonly coverage: Uint32Array;
  /** Each column's highest sum, and the first row that has it. */
  readonly columnSums: Float32Array;
  readonly columnRows: Uint32Array;
  /** (theta, phi), if it was asked for. */
  readonly sum: Float32Array | null;
}

/** Four events take as long as one. No map depends on the events that it was made with. */
export function correlationMaps(
  plan: MapPlan,
  recordings: readonly Recording[],
  { withNodes }: { withNodes: boolean },
): CorrelationMap[] {
  const maps: CorrelationMap[] = [];
  for (let first = 0; first < recordings.length; first += LANES) {
    maps.push(...withScratch(() => mapLanes(plan, recordings.slice(first, first + LANES), withNodes)));
  }
  return maps;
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
  const [points, masks] = [reserve(4 * 9 * PAIRS_PER_GROUP), reserve(columns)];
  const work = reserve(4 * PAIRS_PER_GROUP * rows + VECTOR_BYTES);
  const correlator = createCorrelator(plan, recordings);
  const { zeroLag, pairBytes } = correlator;
  for (const group of plan.groups) {
    correlator.correlate(group.pairs);
    copyTo(points, group.points);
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
