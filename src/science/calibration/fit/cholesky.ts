// Symmetric positive definite systems of a few hundred unknowns, solved some twenty times per fit.
// Matrices are flat and row-major, and only their lower triangles count. ml-matrix is many times slower here.
import { sumOfProducts } from '../../fit/statistics';
import { doublesAt, kernels, reserveCopy, reserveZeros, withScratch } from '../../signal/kernels';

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
    withScratch(() => {
      const address = reserveCopy(matrix);
      kernels.factorLower(address, size, SMALLEST_PIVOT);
      matrix.set(doublesAt(address, matrix.length));
    });
  }

  solve(rightSide: Float64Array): Float64Array {
    const [lower, size, x] = [this.#lower, this.#size, rightSide.slice()];
    for (let i = 0; i < size; i++) {
      x[i] = (x[i]! - sumOfProducts(lower.subarray(i * size, i * size + i), x)) / lower[i * size + i]!;
    }
    for (let i = size - 1; i >= 0; i--) {
      x[i]! /= lower[i * size + i]!;
      for (let k = 0; k < i; k++) x[k]! -= lower[i * size + k]! * x[i]!;
    }
    return x;
  }

  /** An element of the matrix's inverse. */
  inverseAt(i: number, j: number): number {
    const columns = (this.#inverseColumns ??= this.#invertLower());
    const column = (at: number) => columns.subarray(at * this.#size + Math.max(i, j), (at + 1) * this.#size);
    return sumOfProducts(column(i), column(j));
  }

  /** Row j of the result is column j of the factor's inverse. */
  #invertLower(): Float64Array {
    return withScratch(() => {
      const columns = reserveZeros(this.#lower.byteLength);
      kernels.invertLower(reserveCopy(this.#lower), this.#size, columns);
      return doublesAt(columns, this.#lower.length).slice();
    });
  }
}
