// All that the correlation map of an array needs besides an event.
import type { SkyGrid } from '@/api/pointing/types';
import { ProblemError } from '@/api/problem';
import { sees } from '../geometry/masks';
import type { Pair } from '../geometry/pairs';
import { norm, RAD_PER_DEG, subtract } from '../geometry/vectors';
import { nextPowerOfTwo } from '../signal/fourier';
import { inSamples, type PointingArray } from './array';

export const PAIRS_PER_GROUP = 8;
export const PAIR_FLOATS = 10;
/** Exact lags beyond the longest baseline, which keep interpolation between lags accurate. */
const GUARD_SAMPLES = 8;
const LONGEST_BASELINE_SAMPLES = 2 ** 17;
const MOST_MASK_BYTES = 2 ** 27;

/** Pairs with like masks, which the kernel adds to the map together. */
export interface PairGroup {
  readonly pairs: readonly Pair[];
  /** For each pair a, b and b - a, in correlation steps from the origin; then room for its offset. */
  readonly points: Float32Array;
  /** A byte per column, with a bit for each pair that sees it. */
  readonly masks: Uint8Array;
}

export interface MapPlan {
  readonly array: PointingArray;
  readonly grid: SkyGrid;
  readonly upsample: number;
  /** The most whole samples of lag that are computed. */
  readonly reach: number;
  readonly transformSize: number;
  /** In correlation steps; 0 for a plane wave. */
  readonly distance: number;
  readonly groups: readonly PairGroup[];
  /** How many pairs see each column. */
  readonly coverage: Uint32Array;
  /** The kernels' tables; see src/kernels/pointing. */
  readonly azimuths: Float32Array;
  readonly angles: Float32Array;
  readonly phases: Float32Array;
}

export function planMap(array: PointingArray, grid: SkyGrid, upsample: number): MapPlan {
  const { points, distance } = inSamples(array);
  const longest = array.pairs.reduce(
    (most, [a, b]) => Math.max(most, norm(subtract(points[a]!, points[b]!))),
    0,
  );
  checkSize(array, grid, longest, upsample);
  const reach = Math.ceil(longest) + GUARD_SAMPLES;
  const transformSize = cheapestTransform(array, reach, upsample);
  const groups = groupByMask(array, grid).map(({ pairs, masks }) => {
    const ends = pairs.flatMap(([a, b]) => [
      ...points[a]!,
      ...points[b]!,
      ...subtract(points[b]!, points[a]!),
      0,
    ]);
    return { pairs, masks, points: Float32Array.from(ends, (samples) => samples * upsample) };
  });
  return {
    array,
    grid,
    upsample,
    reach,
    transformSize,
    distance: distance * upsample,
    groups,
    coverage: coverageOf(groups, grid, () => true),
    azimuths: Float32Array.from(
      [...grid.phiDeg].flatMap((phi) => [Math.cos(phi * RAD_PER_DEG), Math.sin(phi * RAD_PER_DEG)]),
    ),
    angles: angleTable(grid.thetaDeg),
    phases: phaseTable(transformSize, upsample),
  };
}

/** How many pairs of usable channels see each column. */
export function coverageOf(
  groups: readonly PairGroup[],
  grid: SkyGrid,
  isUsable: (channel: number) => boolean,
): Uint32Array {
  const coverage = new Uint32Array(grid.phiDeg.length);
  for (const { pairs, masks } of groups) {
    const usable = pairs.reduce((bits, pair, at) => bits | (Number(pair.every(isUsable)) << at), 0);
    for (let column = 0; column < masks.length; column++) {
      for (let bits = masks[column]! & usable; bits !== 0; bits &= bits - 1) coverage[column]!++;
    }
  }
  return coverage;
}

function checkSize({ pairs }: PointingArray, grid: SkyGrid, longestSamples: number, upsample: number): void {
  if (!(longestSamples * Math.max(1, upsample / 8) <= LONGEST_BASELINE_SAMPLES)) {
    throw new ProblemError(
      'too-large',
      `The longest baseline is ${longestSamples.toPrecision(3)} samples of light travel, too long for a map. ` +
        'Check the units of "position" and "sample", or use less --upsample.',
    );
  }
  if (pairs.length * grid.phiDeg.length > MOST_MASK_BYTES) {
    throw new ProblemError(
      'too-large',
      `${pairs.length} pairs on ${grid.phiDeg.length} azimuths are too many for a map. ` +
        'Select fewer channels, or use a larger --step.',
    );
  }
}

/** Short transforms need many blocks, and long ones a costly inverse for every pair. */
function cheapestTransform(
  { channels, pairs, sampling }: PointingArray,
  reach: number,
  upsample: number,
): number {
  const cost = (size: number) => {
    const blocks = Math.ceil(sampling.count / (size - 2 * reach));
    const transforms = channels.length * blocks + (pairs.length * upsample) / 2;
    return size * (transforms * Math.log2(size) + pairs.length * blocks);
  };
  const smallest = nextPowerOfTwo(Math.max(64, 2.5 * reach));
  return [1, 2, 4]
    .map((times) => times * smallest)
    .reduce((best, size) => (cost(size) < cost(best) ? size : best));
}

/** Pairs that see no column are dropped. */
function groupByMask(
  { channels, pairs, fieldOfViewDeg }: PointingArray,
  { phiDeg }: SkyGrid,
): Omit<PairGroup, 'points'>[] {
  const views = channels.map((channel) =>
    Uint8Array.from(phiDeg, (phi) => Number(sees(channel, phi, fieldOfViewDeg))),
  );
  const seeing = pairs
    .map((pair) => {
      const [a, b] = [views[pair[0]]!, views[pair[1]]!];
      let [width, opening] = [0, 0];
      for (let column = 0; column < a.length; column++) {
        if (!(a[column]! & b[column]!)) continue;
        width++;
        if (column > 0 && !(a[column - 1]! & b[column - 1]!)) opening = column;
      }
      return { pair, width, opening };
    })
    .filter(({ width }) => width > 0)
    .sort((first, second) => first.opening - second.opening || first.width - second.width);
  return Array.from({ length: Math.ceil(seeing.length / PAIRS_PER_GROUP) }, (_, group) => {
    const members = seeing
      .slice(group * PAIRS_PER_GROUP, (group + 1) * PAIRS_PER_GROUP)
      .map(({ pair }) => pair);
    const masks = new Uint8Array(phiDeg.length);
    members.forEach(([a, b], bit) => {
      for (let column = 0; column < masks.length; column++)
        masks[column]! |= (views[a]![column]! & views[b]![column]!) << bit;
    });
    return { pairs: members, masks };
  });
}

function angleTable(thetaDeg: Float64Array): Float32Array {
  const table = new Float32Array(8 * Math.ceil(thetaDeg.length / 4));
  thetaDeg.forEach((theta, row) => {
    const at = 8 * (row >> 2) + (row % 4);
    table[at] = Math.sin(theta * RAD_PER_DEG);
    table[at + 4] = Math.cos(theta * RAD_PER_DEG);
  });
  return table;
}

function phaseTable(size: number, upsample: number): Float32Array {
  // Both spectra of a pair come out of the kernel doubled.
  const normalisation = 1 / (4 * size);
  const table = new Float32Array(2 * size * upsample);
  for (let at = 0; at < size * upsample; at++) {
    const bin = at % size;
    const turnRad =
      (2 * Math.PI * (bin <= size / 2 ? bin : bin - size) * Math.floor(at / size)) / (size * upsample);
    table[2 * at] = normalisation * Math.cos(turnRad);
    table[2 * at + 1] = bin === size / 2 ? 0 : normalisation * Math.sin(turnRad);
  }
  return table;
}
