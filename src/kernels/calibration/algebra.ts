// Symmetric matrices of doubles, flat and row-major, of which only the lower triangles count.

const BLOCK: usize = 4;

function bothLanes(vector: v128): f64 {
  return f64x2.extract_lane(vector, 0) + f64x2.extract_lane(vector, 1);
}

function addProduct(sum: v128, factors: v128, others: usize): v128 {
  return f64x2.add(sum, f64x2.mul(factors, v128.load(others)));
}

function dotOf(a: usize, b: usize, length: usize): f64 {
  let total: f64 = 0;
  for (let k: usize = 0; k < 8 * length; k += 8) total += load<f64>(a + k) * load<f64>(b + k);
  return total;
}

/** Ends a row's substitution for two unknowns, given its sums over the earlier ones. `pivot` is the first's. */
function solveTwo(unknowns: usize, first: v128, second: v128, pivot: usize, row: usize): void {
  const x = (load<f64>(unknowns) - bothLanes(first)) / load<f64>(pivot);
  store<f64>(unknowns, x);
  const rest = load<f64>(unknowns, 8) - bothLanes(second) - x * load<f64>(pivot + row);
  store<f64>(unknowns, rest / load<f64>(pivot + row, 8), 8);
}

/**
 * Forward substitution in four rows, for the unknowns from `from` up to `end`, two at a time: so each value that
 * is read serves several sums. Gives how far it got, which is one short if their number is odd.
 */
function substituteBlock(lower: usize, size: usize, rows: usize, from: usize, end: usize): usize {
  const row = 8 * size;
  let j = from;
  for (; j + 2 <= end; j += 2) {
    let a0 = f64x2.splat(0);
    let a1 = a0;
    let b0 = a0;
    let b1 = a0;
    let c0 = a0;
    let c1 = a0;
    let d0 = a0;
    let d1 = a0;
    let factors = lower + j * row + 8 * from;
    let at = rows + 8 * from;
    for (; at < rows + 8 * j; at += 16, factors += 16) {
      const first = v128.load(factors);
      const second = v128.load(factors + row);
      a0 = addProduct(a0, first, at);
      a1 = addProduct(a1, second, at);
      b0 = addProduct(b0, first, at + row);
      b1 = addProduct(b1, second, at + row);
      c0 = addProduct(c0, first, at + 2 * row);
      c1 = addProduct(c1, second, at + 2 * row);
      d0 = addProduct(d0, first, at + 3 * row);
      d1 = addProduct(d1, second, at + 3 * row);
    }
    solveTwo(at, a0, a1, factors, row);
    solveTwo(at + row, b0, b1, factors, row);
    solveTwo(at + 2 * row, c0, c1, factors, row);
    solveTwo(at + 3 * row, d0, d1, factors, row);
  }
  return j;
}

/** Forward substitution in one row, which is zero before `start`, for the unknowns from `from` up to `end`. */
function substitute(lower: usize, size: usize, row: usize, start: usize, from: usize, end: usize): void {
  for (let j = from; j < end; j++) {
    const factors = lower + 8 * j * size;
    const known = dotOf(row + 8 * start, factors + 8 * start, j - start);
    store<f64>(row + 8 * j, (load<f64>(row + 8 * j) - known) / load<f64>(factors + 8 * j));
  }
}

/** Cholesky's factor, in place. No pivot is left below the share `smallest` of its diagonal element. */
export function factorLower(matrix: usize, size: usize, smallest: f64): void {
  let done: usize = 0;
  for (let i: usize = 0; i < size; i++) {
    const row = matrix + 8 * i * size;
    if (i % BLOCK === 0) done = i + BLOCK <= size ? substituteBlock(matrix, size, row, 0, i) : 0;
    substitute(matrix, size, row, 0, done, i);
    const diagonal = load<f64>(row + 8 * i);
    store<f64>(row + 8 * i, sqrt(max(diagonal - dotOf(row, row, i), diagonal * smallest)));
  }
}

/** Row j of `columns`, which starts as zeros, gets column j of the factor's inverse. */
export function invertLower(lower: usize, size: usize, columns: usize): void {
  for (let j: usize = 0; j < size; j++) store<f64>(columns + 8 * (j * size + j), 1);
  let done: usize = 0;
  for (let j: usize = 0; j < size; j++) {
    const row = columns + 8 * j * size;
    if (j % BLOCK === 0) done = j + BLOCK <= size ? substituteBlock(lower, size, row, j, size) : j;
    substitute(lower, size, row, j, max(done, j), size);
  }
}

/** Adds a weighted observation to normal equations. Its slopes are `values`, for the unknowns at the rising `indices`. */
export function addObservation(
  matrix: usize,
  gradient: usize,
  size: usize,
  indices: usize,
  values: usize,
  count: usize,
  weight: f64,
  residual: f64,
): void {
  for (let i: usize = 0; i < count; i++) {
    const index = <usize>load<u32>(indices + 4 * i);
    const scaled = weight * load<f64>(values + 8 * i);
    store<f64>(gradient + 8 * index, load<f64>(gradient + 8 * index) + scaled * residual);
    const row = matrix + 8 * index * size;
    for (let j: usize = 0; j <= i; j++) {
      const element = row + 8 * <usize>load<u32>(indices + 4 * j);
      store<f64>(element, load<f64>(element) + scaled * load<f64>(values + 8 * j));
    }
  }
}
