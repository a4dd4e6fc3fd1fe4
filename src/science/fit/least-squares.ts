// For a handful of parameters, fitted many times in a short process: a matrix library would cost more to load.

import { sumOfProducts } from './statistics';

/** A row for each sample and a column for each parameter, stored row after row. */
export interface Design {
  readonly columns: number;
  readonly values: Float64Array;
}

export interface LinearFit {
  readonly parameters: Float64Array;
  /** (AᵀWA)⁻¹, row after row: the covariance, if the weights are inverse variances. */
  readonly inverse: Float64Array;
}

/** The normal equations square the condition number, so below this ratio their solution is rounding. */
const LEAST_SINGULAR_RATIO = 1e-7;

export function predict({ columns, values }: Design, parameters: ArrayLike<number>): Float64Array {
  const model = new Float64Array(values.length / columns);
  for (let row = 0; row < model.length; row++) {
    let total = 0;
    for (let column = 0; column < columns; column++)
      total += values[row * columns + column]! * parameters[column]!;
    model[row] = total;
  }
  return model;
}

export function weightedColumnSums({ columns, values }: Design, weights: Float64Array): Float64Array {
  const sums = new Float64Array(columns);
  for (let row = 0; row < weights.length; row++) {
    for (let column = 0; column < columns; column++)
      sums[column]! += weights[row]! * values[row * columns + column]!;
  }
  return sums;
}

/** vᵀ M v, for a square matrix stored row after row. Of several vectors laid end to end, it is their sum. */
export function quadraticForm(matrix: Float64Array, vectors: ArrayLike<number>): number {
  const size = Math.sqrt(matrix.length);
  let total = 0;
  for (let first = 0; first < vectors.length; first += size) {
    for (let a = 0; a < size; a++) {
      for (let b = 0; b < size; b++)
        total += matrix[a * size + b]! * vectors[first + a]! * vectors[first + b]!;
    }
  }
  return total;
}

export function diagonal(matrix: Float64Array): Float64Array {
  const length = Math.sqrt(matrix.length);
  return Float64Array.from({ length }, (_, at) => matrix[at * length + at]!);
}

function normalEquations({ columns, values }: Design, observed: Float64Array, weights?: Float64Array) {
  const [matrix, right] = [new Float64Array(columns * columns), new Float64Array(columns)];
  for (let row = 0; row < observed.length; row++) {
    for (let a = 0; a < columns; a++) {
      const weighted = values[row * columns + a]! * (weights ? weights[row]! : 1);
      right[a]! += weighted * observed[row]!;
      for (let b = 0; b < columns; b++) matrix[a * columns + b]! += weighted * values[row * columns + b]!;
    }
  }
  return { matrix, right };
}

/** Gauss-Jordan elimination, which needs no pivoting on a positive definite matrix. Null if it is not. */
function inverted(matrix: Float64Array, size: number): Float64Array | null {
  const inverse = matrix.slice();
  for (let pivot = 0; pivot < size; pivot++) {
    const divisor = inverse[pivot * size + pivot]!;
    if (!(divisor > 0 && divisor < Infinity)) return null;
    inverse[pivot * size + pivot] = 1;
    for (let column = 0; column < size; column++) inverse[pivot * size + column]! /= divisor;
    for (let row = 0; row < size; row++) {
      if (row === pivot) continue;
      const factor = inverse[row * size + pivot]!;
      inverse[row * size + pivot] = 0;
      for (let column = 0; column < size; column++)
        inverse[row * size + column]! -= factor * inverse[pivot * size + column]!;
    }
  }
  return inverse;
}

/** The root of the sum of squared eigenvalues. Where a fit is ill-posed, one dwarfs the rest, and this is it. */
const sizeOf = (matrix: Float64Array) => Math.sqrt(sumOfProducts(matrix, matrix));

/**
 * Weighted linear least squares. Null if the samples cannot tell the parameters apart: that is, if the
 * smallest singular value of the weighted design is under about `leastSingularRatio` of the largest.
 */
export function solveLeastSquares(
  design: Design,
  observed: Float64Array,
  {
    weights,
    leastSingularRatio = LEAST_SINGULAR_RATIO,
  }: { weights?: Float64Array; leastSingularRatio?: number } = {},
): LinearFit | null {
  const { columns } = design;
  const { matrix, right } = normalEquations(design, observed, weights);
  const inverse = inverted(matrix, columns);
  if (!inverse || !(sizeOf(matrix) * sizeOf(inverse) * leastSingularRatio ** 2 < 1)) return null;
  return { parameters: predict({ columns, values: inverse }, right), inverse };
}
