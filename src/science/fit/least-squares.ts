import { EigenvalueDecomposition } from 'ml-matrix';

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

/** vᵀ M v, for a square matrix stored row after row. */
export function quadraticForm(matrix: Float64Array, vector: ArrayLike<number>): number {
  const size = vector.length;
  return matrix.reduce(
    (total, entry, at) => total + entry * vector[Math.floor(at / size)]! * vector[at % size]!,
    0,
  );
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
      for (let b = 0; b <= a; b++) matrix[a * columns + b]! += weighted * values[row * columns + b]!;
    }
  }
  const rows = Array.from(right, (_, a) =>
    Array.from(right, (_, b) => matrix[Math.max(a, b) * columns + Math.min(a, b)]!),
  );
  return { rows, right };
}

/**
 * Weighted linear least squares. Null if the samples cannot tell the parameters apart: that is, if the
 * smallest singular value of the weighted design is under `leastSingularRatio` of the largest.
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
  const { rows, right } = normalEquations(design, observed, weights);
  if (!rows.flat().every(Number.isFinite)) return null;
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(rows, { assumeSymmetric: true });
  if (!(Math.min(...realEigenvalues) > Math.max(...realEigenvalues) * leastSingularRatio ** 2)) return null;
  const vectors = eigenvectorMatrix.to2DArray();
  const inverse = new Float64Array(columns * columns).map((_, at) => {
    const [a, b] = [vectors[Math.floor(at / columns)]!, vectors[at % columns]!];
    return realEigenvalues.reduce((total, value, k) => total + (a[k]! * b[k]!) / value, 0);
  });
  return { parameters: predict({ columns, values: inverse }, right), inverse };
}
