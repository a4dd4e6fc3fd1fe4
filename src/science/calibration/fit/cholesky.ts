// Symmetric positive definite systems of a few hundred unknowns, solved some twenty times per fit.
// Matrices are flat and row-major, and only their lower triangles count. ml-matrix is several times slower here.

function dotOf(a: Float64Array, atA: number, b: Float64Array, atB: number, length: number): number {
  let total = 0;
  for (let k = 0; k < length; k++) total += a[atA + k]! * b[atB + k]!;
  return total;
}

const BLOCK = 4;

/**
 * Forward substitution, for unknowns `from` up to `end`, in the four rows of `rows` from `first` on.
 * Four at once read the factor once, and keep four sums going, which is twice as fast.
 */
function substituteBlock(
  lower: Float64Array,
  size: number,
  rows: Float64Array,
  first: number,
  from: number,
  end: number,
): void {
  const a = first * size;
  const b = a + size;
  const c = b + size;
  const d = c + size;
  for (let j = from; j < end; j++) {
    let sumA = rows[a + j]!;
    let sumB = rows[b + j]!;
    let sumC = rows[c + j]!;
    let sumD = rows[d + j]!;
    for (let k = from, at = j * size + from; k < j; k++, at++) {
      const factor = lower[at]!;
      sumA -= factor * rows[a + k]!;
      sumB -= factor * rows[b + k]!;
      sumC -= factor * rows[c + k]!;
      sumD -= factor * rows[d + k]!;
    }
    const pivot = lower[j * size + j]!;
    rows[a + j] = sumA / pivot;
    rows[b + j] = sumB / pivot;
    rows[c + j] = sumC / pivot;
    rows[d + j] = sumD / pivot;
  }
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
    for (let i = 0, done = 0; i < size; i++) {
      if (i % BLOCK === 0) {
        done = i + BLOCK <= size ? i : 0;
        substituteBlock(matrix, size, matrix, i, 0, done);
      }
      const row = i * size;
      for (let j = done; j < i; j++) {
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
    const size = this.#size;
    const columns = new Float64Array((size + BLOCK) * size);
    for (let j = 0; j < size; j++) columns[j * size + j] = 1;
    for (let j = 0; j < size; j += BLOCK) substituteBlock(this.#lower, size, columns, j, j, size);
    return columns;
  }
}
