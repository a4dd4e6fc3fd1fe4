import type { Beam } from '@/api/holography/observation';
import type { ApertureLook, BeamLook, ComplexImage } from '@/api/holography/types';
import { apertureOf } from './aperture';
import { averageBand, splitIntoBands } from './bands';
import { FURTHEST_BEAMWIDTHS, type Grid, GRID_CELL, gridBeam } from './grid';
import { fitPhasePlane, type LitPixel, residualRad } from './phase-plane';
import { extent, mean } from './series';

/** Below this coverage no sample is near, and the gridded beam is blank. */
const LEAST_COVERAGE = 0.02;
/** The coverage midway between four samples that are λ/D apart, the coarsest raster that will do. */
const NYQUIST_COVERAGE = 0.24;
const MOST_THIN_SHARE = 0.03;
/** A raster must reach this far on every side of the source, in beamwidths, to resolve the dish at all. */
const LEAST_REACH = 2;
/** The phase means little where the dish is this faint, against its peak. */
const LEAST_LIT = 0.15;
/** In diameters. */
const SHADOW_RADIUS = 0.1;

export interface LookChoice {
  readonly pols: readonly number[];
  readonly channels: readonly number[];
  readonly diameterM: number;
  readonly removePlane: boolean;
}

function polar(
  size: number,
  pixel: number,
  valueAt: (column: number, row: number) => [number, number],
): ComplexImage {
  const half = (size - 1) / 2;
  const [amplitude, phaseRad] = [new Float64Array(size ** 2), new Float64Array(size ** 2)];
  for (let at = 0; at < size ** 2; at++) {
    const [real, imaginary] = valueAt((at % size) - half, Math.floor(at / size) - half);
    amplitude[at] = Math.hypot(real, imaginary);
    phaseRad[at] = Math.atan2(imaginary, real);
  }
  const peak = extent(amplitude)[1];
  return { size, pixel, amplitude: amplitude.map((value) => value / peak), phaseRad };
}

const indexIn = ({ size }: Grid, column: number, row: number) => (row + size / 2) * size + column + size / 2;

function beamImage(grid: Grid, beamwidthRad: number): ComplexImage {
  const half = Math.ceil(Math.max(...Object.values(grid.bounds).map(Math.abs)) / GRID_CELL);
  return polar(2 * half + 1, GRID_CELL * beamwidthRad, (column, row) => {
    const at = indexIn(grid, column, row);
    const coverage = grid.coverage[at]! >= LEAST_COVERAGE ? grid.coverage[at]! : NaN;
    return [grid.values[2 * at]! / coverage, grid.values[2 * at + 1]! / coverage];
  });
}

/** Why the aperture of this raster should not be trusted. */
function cautionsOf(grid: Grid): string[] {
  const { aMin, aMax, bMin, bMax } = grid.bounds;
  const sides = [-aMin, aMax, -bMin, bMax];
  const [nearest, furthest] = [Math.min(...sides), Math.max(...sides)];
  const radius = Math.floor(nearest / GRID_CELL);
  let [cells, thin] = [0, 0];
  for (let row = -radius; row <= radius; row++) {
    for (let column = -radius; column <= radius; column++) {
      if (Math.hypot(row, column) > radius) continue;
      cells++;
      if (grid.coverage[indexIn(grid, column, row)]! < NYQUIST_COVERAGE) thin++;
    }
  }
  return [
    nearest < furthest / 2 &&
      'The raster does not surround the source evenly, so amplitude and phase are mixed in the aperture.',
    furthest < LEAST_REACH &&
      `The raster reaches less than ${LEAST_REACH} beamwidths from the source, which hardly resolves the dish.`,
    thin > MOST_THIN_SHARE * cells &&
      'The raster has holes, or steps wider than a beamwidth, so the aperture has false features.',
  ].filter((caution) => caution !== false);
}

function apertureLook(grid: Grid, { diameterM, removePlane }: LookChoice, wavelengthM: number): ApertureLook {
  const { size, pixel, values } = apertureOf(grid);
  const half = (size - 1) / 2;
  const image = polar(size, pixel * diameterM, (column, row) => {
    const at = 2 * ((row + half) * size + column + half);
    return [values[at]!, values[at + 1]!];
  });
  const pixels = Array.from(image.amplitude, (amplitude, at): LitPixel => {
    const [x, y] = [((at % size) - half) * pixel, (Math.floor(at / size) - half) * pixel];
    return { x, y, amplitude, phaseRad: image.phaseRad[at]! };
  });
  // The transform rings inside a subreflector's shadow, with any phase.
  const isShadowed = pixels.some(
    ({ x, y, amplitude }) => Math.hypot(x, y) < SHADOW_RADIUS && amplitude < LEAST_LIT,
  );
  const isLit = ({ x, y, amplitude }: LitPixel) =>
    Math.hypot(x, y) <= 0.5 && Math.hypot(x, y) >= (isShadowed ? SHADOW_RADIUS : 0) && amplitude >= LEAST_LIT;
  const plane = fitPhasePlane(pixels.filter(isLit), pixel, removePlane);
  const phaseRad = Float64Array.from(pixels, (lit) => (isLit(lit) ? residualRad(lit, plane) : NaN));
  const sizes = phaseRad.map(Math.abs);
  const largest = sizes.indexOf(extent(sizes)[1]);
  const { aMin, aMax, bMin, bMax } = grid.bounds;
  const offsetRad = (slopeRad: number) => (-slopeRad * wavelengthM) / (2 * Math.PI * diameterM);
  return {
    ...image,
    phaseRad,
    resolutionM: diameterM / Math.max(1, Math.min(aMax - aMin, bMax - bMin)),
    phaseRmsRad: Math.sqrt(mean(phaseRad.filter(Number.isFinite).map((phase) => phase ** 2))),
    largest:
      largest < 0
        ? null
        : {
            xM: pixels[largest]!.x * diameterM,
            yM: pixels[largest]!.y * diameterM,
            phaseRad: phaseRad[largest]!,
          },
    beamCentreRad: removePlane ? [offsetRad(plane[1]), offsetRad(plane[2])] : null,
  };
}

/** The samples against time, the gridded beam and the aperture. Null if everything chosen is flagged. */
export function quickLook(beam: Beam, choice: LookChoice): BeamLook | null {
  const { pols, channels, diameterM } = choice;
  const bands = splitIntoBands(beam, channels, diameterM).map((band) => averageBand(beam, pols, band));
  const grid = gridBeam(beam.lm, bands, diameterM);
  if (!grid) return null;
  const { values, wavelengthM } = averageBand(beam, pols, channels);
  const beamwidthRad = wavelengthM / diameterM;
  const cautions = cautionsOf(grid);
  if (beam.lm.some((offset) => Math.abs(offset) > FURTHEST_BEAMWIDTHS * beamwidthRad)) {
    cautions.push(`Samples over ${Math.floor(FURTHEST_BEAMWIDTHS)} beamwidths from the source are left out.`);
  }
  return {
    wavelengthM,
    amplitude: beam.time.map((_, at) => Math.hypot(values[2 * at]!, values[2 * at + 1]!)),
    phaseRad: beam.time.map((_, at) => Math.atan2(values[2 * at + 1]!, values[2 * at]!)),
    gridded: beamImage(grid, beamwidthRad),
    aperture: apertureLook(grid, choice, wavelengthM),
    cautions,
  };
}
