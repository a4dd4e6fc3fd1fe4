import { Matrix, solve } from 'ml-matrix';
import { median, unwrapNear } from './series';

const ROUNDS = 8;
/** Tukey's 4.685 standard deviations, in median absolute residuals. */
const OUTLIER_MEDIANS = 6.95;

/** A pixel of the aperture; x and y are in diameters from the centre. */
export interface LitPixel {
  readonly x: number;
  readonly y: number;
  readonly amplitude: number;
  readonly phaseRad: number;
}

/** The phase is offset + x · xSlope + y · ySlope. */
export type Plane = readonly [offsetRad: number, xSlopeRad: number, ySlopeRad: number];

export function residualRad({ x, y, phaseRad }: LitPixel, [offset, xSlope, ySlope]: Plane): number {
  return unwrapNear(phaseRad - offset - x * xSlope - y * ySlope, 0);
}

function meanAngleRad(terms: readonly (readonly [length: number, angleRad: number])[]): number {
  const total = (part: (angle: number) => number) =>
    terms.reduce((sum, [length, angle]) => sum + length * part(angle), 0);
  return Math.atan2(total(Math.sin), total(Math.cos));
}

/** From the steps between neighbours, so that a phase which wraps across the dish does no harm. */
function roughSlopes(pixels: readonly LitPixel[], pixel: number): [number, number] {
  const key = (x: number, y: number) => Math.round(x / pixel) * 2 ** 12 + Math.round(y / pixel);
  const byPlace = new Map(pixels.map((lit) => [key(lit.x, lit.y), lit]));
  const slope = (dx: number, dy: number) => {
    const steps = pixels.flatMap(({ x, y, amplitude, phaseRad }) => {
      const next = byPlace.get(key(x + dx, y + dy));
      return next ? [[amplitude * next.amplitude, next.phaseRad - phaseRad] as const] : [];
    });
    return meanAngleRad(steps) / pixel;
  };
  return [slope(pixel, 0), slope(0, pixel)];
}

function refine(pixels: readonly LitPixel[], plane: Plane, terms: number): Plane {
  const residuals = pixels.map((lit) => residualRad(lit, plane));
  const limitRad = OUTLIER_MEDIANS * median(residuals.map(Math.abs));
  if (!(limitRad > 0)) return plane;
  const [normal, right] = [Matrix.zeros(terms, terms), Matrix.zeros(terms, 1)];
  pixels.forEach(({ x, y, amplitude }, at) => {
    const weight = amplitude * Math.max(0, 1 - (residuals[at]! / limitRad) ** 2) ** 2;
    const basis = [1, x, y];
    for (let row = 0; row < terms; row++) {
      right.set(row, 0, right.get(row, 0) + weight * basis[row]! * residuals[at]!);
      for (let column = 0; column < terms; column++) {
        normal.set(row, column, normal.get(row, column) + weight * basis[row]! * basis[column]!);
      }
    }
  });
  const [offset = 0, xSlope = 0, ySlope = 0] = solve(normal, right, true).getColumn(0);
  return [plane[0] + offset, plane[1] + xSlope, plane[2] + ySlope];
}

/** A constant, or a plane, through the phase. The fit is robust, so that a bad panel does not tilt it. */
export function fitPhasePlane(pixels: readonly LitPixel[], pixel: number, withSlopes: boolean): Plane {
  const slopes = withSlopes ? roughSlopes(pixels, pixel) : ([0, 0] as const);
  const offset = meanAngleRad(pixels.map((lit) => [lit.amplitude, residualRad(lit, [0, ...slopes])]));
  let plane: Plane = [offset, ...slopes];
  for (let round = 0; round < ROUNDS; round++) plane = refine(pixels, plane, withSlopes ? 3 : 1);
  return plane;
}
