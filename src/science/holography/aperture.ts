import { transform } from '../signal/fourier';
import { type Grid, GRID_CELL, KERNEL_SIGMA } from './grid';

/** How far from the centre the picture reaches, in diameters. */
const HALF_WIDTH = 0.6;

/** The complex field across a dish: square, row by row along y, with the centre in the middle pixel. */
export interface ApertureField {
  readonly size: number;
  /** In diameters. */
  readonly pixel: number;
  readonly values: Float64Array;
}

/** Transforms each line, keeps the middle `2 * half + 1` values, and turns the lines into columns. */
function transformLines(values: Float64Array, length: number, half: number): Float64Array {
  const lines = values.length / (2 * length);
  const turned = new Float64Array(2 * (2 * half + 1) * lines);
  for (let line = 0; line < lines; line++) {
    const samples = values.subarray(2 * line * length, 2 * (line + 1) * length);
    if (samples.every((value) => value === 0)) continue;
    const spectrum = transform(samples);
    for (let step = -half; step <= half; step++) {
      // The origin of the line is in its middle, which flips the sign of every other value.
      const sign = step % 2 === 0 ? 1 : -1;
      const from = 2 * ((step + length) % length);
      const to = 2 * ((step + half) * lines + line);
      turned[to] = sign * spectrum[from]!;
      turned[to + 1] = sign * spectrum[from + 1]!;
    }
  }
  return turned;
}

/** A(x, y) ∝ Σ B(l, m) · exp(−2πi (x·l + y·m) / λ), with x along l and y along m. */
export function apertureOf(grid: Grid): ApertureField {
  const pixel = 1 / (grid.size * GRID_CELL);
  const half = Math.ceil(HALF_WIDTH / pixel);
  const size = 2 * half + 1;
  const values = transformLines(transformLines(grid.values, grid.size, half), grid.size, half);
  for (let at = 0; at < size ** 2; at++) {
    const radius = pixel * Math.hypot((at % size) - half, Math.floor(at / size) - half);
    const taper = Math.exp(-2 * (Math.PI * KERNEL_SIGMA * radius) ** 2);
    values[2 * at]! /= taper;
    values[2 * at + 1]! /= taper;
  }
  return { size, pixel, values };
}
