import { wrapRad } from '../fit/angles';
import { type Design, solveLeastSquares } from '../fit/least-squares';
import { robustSigma } from '../fit/statistics';

const ROUNDS = 8;
/** A pixel this far from the plane has no weight. */
const TUKEY_SIGMAS = 4.685;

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
  return wrapRad(phaseRad - offset - x * xSlope - y * ySlope);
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

function refine(pixels: readonly LitPixel[], plane: Plane, design: Design): Plane {
  const residuals = Float64Array.from(pixels, (lit) => residualRad(lit, plane));
  const limitRad = TUKEY_SIGMAS * robustSigma(residuals);
  const weights = residuals.map(
    (residual, at) => pixels[at]!.amplitude * Math.max(0, 1 - (residual / limitRad) ** 2) ** 2,
  );
  const [offset = 0, xSlope = 0, ySlope = 0] =
    solveLeastSquares(design, residuals, { weights })?.parameters ?? [];
  return [plane[0] + offset, plane[1] + xSlope, plane[2] + ySlope];
}

/** A constant, or a plane, through the phase. The fit is robust, so that a bad panel does not tilt it. */
export function fitPhasePlane(pixels: readonly LitPixel[], pixel: number, withSlopes: boolean): Plane {
  const slopes = withSlopes ? roughSlopes(pixels, pixel) : ([0, 0] as const);
  const offset = meanAngleRad(pixels.map((lit) => [lit.amplitude, residualRad(lit, [0, ...slopes])]));
  const values = Float64Array.from(pixels.flatMap(({ x, y }) => (withSlopes ? [1, x, y] : [1])));
  let plane: Plane = [offset, ...slopes];
  for (let round = 0; round < ROUNDS; round++)
    plane = refine(pixels, plane, { columns: withSlopes ? 3 : 1, values });
  return plane;
}
