import { expect, it } from 'vitest';
import { Cholesky } from '@/science/calibration/fit/cholesky';
import { randomOf } from './campaign';

const range = (length) => Array.from({ length }, (_, at) => at);
const dot = (a, b) => a.reduce((sum, value, at) => sum + value * b[at], 0);

// The kernel works on four rows and two columns at once, so every remainder is tried.
it.each([1, 2, 3, 4, 5, 6, 7, 8, 9, 13, 18, 23, 32])('solves and inverts a system of %d unknowns', (size) => {
  const { normal } = randomOf(size);
  const factors = range(size).map(() => range(size + 3).map(() => normal()));
  const matrix = factors.map((a) => factors.map((b) => dot(a, b)));
  const lower = Float64Array.from(matrix.flatMap((row, i) => row.map((value, j) => (j <= i ? value : NaN))));
  const cholesky = new Cholesky(lower, size);

  const truth = range(size).map(() => normal());
  const solved = cholesky.solve(Float64Array.from(matrix, (row) => dot(row, truth)));
  truth.forEach((value, at) => expect(solved[at]).toBeCloseTo(value, 9));
  for (const i of range(size)) {
    const column = range(size).map((k) => cholesky.inverseAt(k, i));
    matrix.forEach((row, j) => expect(dot(row, column)).toBeCloseTo(Number(i === j), 9));
  }
});
