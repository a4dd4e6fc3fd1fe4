// Symmetric positive definite systems of a few hundred unknowns, solved some twenty times per fit.
// Matrices are flat and row-major, and only their lower triangles count. ml-matrix is several times slower here.

function dotOf(a: Float64Array, atA: number, b: Float64Array, atB: number, length: number): number {
  // Four sums, so that no addition waits for the one before.
  let first = 0;
  let second = 0;
  let third = 0;
  let fourth = 0;
  const end = atA + length;
  for (; atA + 3 < end; atA += 4, atB += 4) {
    first += a[atA]! * b[atB]!;
    second += a[atA + 1]! * b[atB + 1]!;
    third += a[atA + 2]! * b[atB + 2]!;
    fourth += a[atA + 3]! * b[atB + 3]!;
  }
  for (; atA < end; atA++, atB++) first += a[atA]! * b[atB]!;
  return first + second + third + fourth;
}

/** A pivot this far below its diagonal element is rounding, not information. */
const SMALLEST_PIVOT = 1e-15;

export class Cholesky {
  readonly #lower: Float64Array;
  readonly #size: number;
  #inverseColumns: Float64Array | undefined;

  /** Factors the matrix in place. */
  constructor(matrix: Float64Array, size: number) {
    this.#lower = matrix;
    this.#size = size;
    for (let i = 0; i < size; i++) {
      const row = i * size;
      for (let j = 0; j < i; j++) {
        matrix[row + j] =
          (matrix[row + j]! - dotOf(matrix, row, matrix, j * size, j)) / matrix[j * size + j]!;
      }
      const diagonal = matrix[row + i]!;
      matrix[row + i] = Math.sqrt(
        Math.max(diagonal - dotOf(matrix, row, matrix, row, i), diagonal * SMALLEST_PIVOT),
      );
    }
  }

  solve(rightSide: Float64Array): Float64Array {
    const [lower, size, x] = [this.#lower, this.#size, rightSide.slice()];
    for (let i = 0; i < size; i++) x[i] = (x[i]! - dotOf(lower, i * size, x, 0, i)) / lower[i * size + i]!;
    for (let i = size - 1; i >= 0; i--) {
      x[i]! /= lower[i * size + i]!;
      for (let k = 0; k < i; k++) x[k]! -= lower[i * size + k]! * x[i]!;
    }
    return x;
  }

  /** An element of the matrix's inverse. */
  inverseAt(i: number, j: number): number {
    const columns = (this.#inverseColumns ??= this.#invertLower());
    const from = Math.max(i, j);
    return dotOf(columns, i * this.#size + from, columns, j * this.#size + from, this.#size - from);
  }

  /** Row j of the result is column j of the factor's inverse. */
  #invertLower(): Float64Array {
    const [lower, size] = [this.#lower, this.#size];
    const columns = new Float64Array(size * size);
    for (let j = 0; j < size; j++) {
      for (let i = j; i < size; i++) {
        const known = dotOf(lower, i * size + j, columns, j * size + j, i - j);
        columns[j * size + i] = ((i === j ? 1 : 0) - known) / lower[i * size + i]!;
      }
    }
    return columns;
  }
}
