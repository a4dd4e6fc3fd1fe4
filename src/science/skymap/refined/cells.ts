// The sky, cut into cells so small that within one the antennas' envelopes stay aligned.
import type { Direction } from '@/api/events/types';
import { ProblemError } from '@/api/problem';
import { norm, subtract, unitVector } from '../../geometry/vectors';
import type { SkyRange } from '../grid';
import { type Antennas, type Aperture, apertureToward, delaySpread, lateness } from './aperture';

/** Gains change little across this, whatever the delays do. */
const LARGEST_CELL_DEG = 15;
/** From a cell's centre to its edge, delays may spread by this share of a time bin. */
const TOLERANCE_BINS = 0.55;
/** Past so many cells or members, time bins are made longer, and with them the cells, up to so many times. */
const MOST = { cells: 60_000, members: 1_500_000, lengthening: 8 };

interface Patch {
  readonly centre: Direction;
  readonly thetaSpanDeg: number;
  readonly phiSpanDeg: number;
}

export interface Cell extends Patch {
  readonly aperture: Aperture;
  /** `delaySpread` from the centre to the edges. */
  readonly thetaSpread: number;
  readonly phiSpread: number;
}

export interface SkyCells {
  readonly cells: readonly Cell[];
  readonly binSamples: number;
  /** Each cell's `thetaSpread` and `phiSpread`, side by side, for a pass that every event makes. */
  readonly spreads: Float64Array;
  /** No antenna is shifted by more bins than this, and every shift in `members` has it added. */
  readonly padBins: number;
  /** The tables of the kernel `stackEnvelopes`. */
  readonly starts: Uint32Array;
  readonly members: Uint32Array;
}

export function divideSky(antennas: Antennas, range: SkyRange, wantedBinSamples: number): SkyCells {
  for (
    let binSamples = wantedBinSamples;
    binSamples <= MOST.lengthening * wantedBinSamples;
    binSamples *= 2
  ) {
    const cells = cellsWithin(antennas, range, TOLERANCE_BINS * binSamples);
    if (!cells) continue;
    const spreads = Float64Array.from(cells.flatMap((cell) => [cell.thetaSpread, cell.phiSpread]));
    return { cells, binSamples, spreads, ...kernelTables(antennas, cells, binSamples) };
  }
  throw new ProblemError(
    'too-large',
    'These antennas are too far apart, for their band, to search so much of the sky. Check the unit of the ' +
      'positions, narrow --phi-range and --theta-range, or select nearer channels.',
  );
}

/** Equal parts of a patch. */
export function subdivide(
  { centre, thetaSpanDeg, phiSpanDeg }: Patch,
  rows: number,
  columns: number,
): Patch[] {
  const [thetaStepDeg, phiStepDeg] = [thetaSpanDeg / rows, phiSpanDeg / columns];
  const parts: Patch[] = [];
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const thetaDeg = centre.thetaDeg + (row - (rows - 1) / 2) * thetaStepDeg;
      const phiDeg = centre.phiDeg + (column - (columns - 1) / 2) * phiStepDeg;
      parts.push({ centre: { thetaDeg, phiDeg }, thetaSpanDeg: thetaStepDeg, phiSpanDeg: phiStepDeg });
    }
  }
  return parts;
}

/** Null if there would be too many. */
function cellsWithin(antennas: Antennas, { phiDeg, thetaDeg }: SkyRange, tolerance: number): Cell[] | null {
  const whole = {
    centre: { phiDeg: (phiDeg[0] + phiDeg[1]) / 2, thetaDeg: (thetaDeg[0] + thetaDeg[1]) / 2 },
    thetaSpanDeg: thetaDeg[1] - thetaDeg[0],
    phiSpanDeg: phiDeg[1] - phiDeg[0],
  };
  const partsOf = (spanDeg: number) =>
    Math.max(1, Math.ceil(spanDeg / Math.min(LARGEST_CELL_DEG, Math.max(antennas.fieldOfViewDeg / 3, 3))));
  const waiting = subdivide(whole, partsOf(whole.thetaSpanDeg), partsOf(whole.phiSpanDeg)).map((patch) => ({
    patch,
    aperture: apertureToward(antennas, patch.centre),
  }));
  const tiles = waiting.length;
  const cells: Cell[] = [];
  let members = 0;
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { patch, aperture } = next;
    if (aperture.members.length < 2) continue;
    const cell = measure(antennas, patch, aperture);
    const parts = Math.min(Math.ceil(Math.max(cell.thetaSpread, cell.phiSpread) / tolerance), 5);
    if (parts > 1) {
      const smaller =
        cell.thetaSpread > cell.phiSpread ? subdivide(patch, parts, 1) : subdivide(patch, 1, parts);
      waiting.push(...smaller.map((part) => ({ patch: part, aperture })));
    } else if (cells.push(cell) > MOST.cells || (members += aperture.members.length) > MOST.members) {
      if (cells.length > 2 * tiles) return null;
    }
  }
  return cells;
}

function measure(antennas: Antennas, patch: Patch, aperture: Aperture): Cell {
  const { phiDeg, thetaDeg } = patch.centre;
  const middle = unitVector(patch.centre);
  const spread = (thetaStepDeg: number, phiStepDeg: number) => {
    const toward = (sign: number) =>
      unitVector({ thetaDeg: thetaDeg + sign * thetaStepDeg, phiDeg: phiDeg + sign * phiStepDeg });
    return Math.max(
      delaySpread(antennas, aperture, middle, toward(1)),
      delaySpread(antennas, aperture, middle, toward(-1)),
    );
  };
  return {
    aperture,
    thetaSpread: spread(patch.thetaSpanDeg / 2, 0),
    phiSpread: spread(0, patch.phiSpanDeg / 2),
    ...patch,
  };
}

function kernelTables(
  { points, distance }: Antennas,
  cells: readonly Cell[],
  binSamples: number,
): Omit<SkyCells, 'cells' | 'binSamples' | 'spreads'> {
  const across = 2 * points.reduce((most, point) => Math.max(most, norm(subtract(point, points[0]!))), 0);
  const padBins = Math.ceil(across / binSamples) + 1;
  const starts = new Uint32Array(cells.length + 1);
  cells.forEach(({ aperture }, at) => (starts[at + 1] = starts[at]! + aperture.members.length));
  const members = new Uint32Array(3 * starts[cells.length]!);
  const weights = new Float32Array(members.buffer);
  cells.forEach(({ centre, aperture }, cell) => {
    const towards = unitVector(centre);
    const atAnchor = lateness(aperture.anchor, towards, distance);
    aperture.members.forEach((member, place) => {
      const at = 3 * (starts[cell]! + place);
      members[at] = member;
      members[at + 1] =
        padBins + Math.round((lateness(points[member]!, towards, distance) - atAnchor) / binSamples);
      weights[at + 2] = aperture.weights[place]!;
    });
  });
  return { padBins, starts, members };
}
