import { binAt, COMPLEX, fft, put, realAt } from './fft';

export function laneSum(vector: v128): f32 {
  const halves = f32x4.add(vector, f32x4.shuffle(vector, vector, 2, 3, 0, 1));
  return f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1);
}

/** Stores the transpose of four vectors at `to`, `step` bytes apart. */
function putTransposed(to: usize, step: usize, a: v128, b: v128, c: v128, d: v128): void {
  const lowAb = f32x4.shuffle(a, b, 0, 4, 1, 5);
  const lowCd = f32x4.shuffle(c, d, 0, 4, 1, 5);
  const highAb = f32x4.shuffle(a, b, 2, 6, 3, 7);
  const highCd = f32x4.shuffle(c, d, 2, 6, 3, 7);
  v128.store(to, i64x2.shuffle(lowAb, lowCd, 0, 2));
  v128.store(to + step, i64x2.shuffle(lowAb, lowCd, 1, 3));
  v128.store(to + 2 * step, i64x2.shuffle(highAb, highCd, 0, 2));
  v128.store(to + 3 * step, i64x2.shuffle(highAb, highCd, 1, 3));
}

export function rowsToLanes(rows: usize, size: usize, lanes: usize): void {
  const row = 4 * size;
  for (let k: usize = 0; k < size; k += 4) {
    const at = rows + 4 * k;
    const a = v128.load(at);
    const b = v128.load(at + row);
    putTransposed(lanes + k * COMPLEX, COMPLEX, a, b, v128.load(at + 2 * row), v128.load(at + 3 * row));
  }
}

/** Lays four rows into the real parts of `lanes`, less their means, with zeros after `count` samples. */
export function centreInLanes(rows: usize, count: usize, size: usize, lanes: usize): void {
  rowsToLanes(rows, size, lanes);
  const filled = lanes + count * COMPLEX;
  const zero = f32x4.splat(0);
  let sum = zero;
  for (let at = lanes; at < filled; at += COMPLEX) sum = f32x4.add(sum, f32x4.sub(realAt(at), realAt(lanes)));
  const mean = f32x4.add(realAt(lanes), f32x4.div(sum, f32x4.splat(<f32>count)));
  for (let at = lanes; at < lanes + size * COMPLEX; at += COMPLEX)
    put(at, at < filled ? f32x4.sub(realAt(at), mean) : zero, zero);
}

/** The first `size` bins, as four rows of that length. */
export function binsToRows(lanes: usize, order: usize, size: usize, rows: usize): void {
  for (let k: usize = 0; k < size; k += 4) {
    const a = v128.load(binAt(lanes, order, k));
    const b = v128.load(binAt(lanes, order, k + 1));
    const c = v128.load(binAt(lanes, order, k + 2));
    putTransposed(rows + 4 * k, 4 * size, a, b, c, v128.load(binAt(lanes, order, k + 3)));
  }
}

/** Transforms four consecutive rows of real parts and four of imaginary parts, in place. */
export function transformFourRows(
  re: usize,
  im: usize,
  size: usize,
  work: usize,
  twiddles: usize,
  order: usize,
): void {
  rowsToLanes(re, size, work);
  rowsToLanes(im, size, work + 16);
  fft(work, size, twiddles);
  binsToRows(work, order, size, re);
  binsToRows(work + 16, order, size, im);
}

/**
 * Copies a row into one lane at `to`, with its mean removed and its norm made 1.
 * The row must not be constant, and has room for three more samples.
 */
export function placeNormalised(row: usize, count: usize, to: usize): void {
  const end = row + 4 * count;
  // Sums are taken about the first sample, so that a large pedestal costs no precision.
  const first = v128.load32_splat(row);
  v128.store(end, first);
  let sums = f32x4.splat(0);
  let largest = f32x4.splat(0);
  for (let at = row; at < end; at += 16) {
    const shifted = f32x4.sub(v128.load(at), first);
    sums = f32x4.add(sums, shifted);
    largest = f32x4.pmax(largest, f32x4.abs(shifted));
  }
  const mean = load<f32>(row) + laneSum(sums) / <f32>count;
  // Scaled to about 1 before squaring, so that no unit overflows or underflows.
  const unit = <f32>1 / laneSum(largest);
  v128.store(end, f32x4.splat(mean));
  let squares = f32x4.splat(0);
  for (let at = row; at < end; at += 16) {
    const centred = f32x4.mul(f32x4.sub(v128.load(at), f32x4.splat(mean)), f32x4.splat(unit));
    squares = f32x4.add(squares, f32x4.mul(centred, centred));
  }
  const scale = unit / sqrt<f32>(laneSum(squares));
  for (let at = row; at < end; at += 4, to += 16) store<f32>(to, (load<f32>(at) - mean) * scale);
}

function laneMost(vector: v128): f32 {
  const halves = f32x4.pmax(vector, f32x4.shuffle(vector, vector, 2, 3, 0, 1));
  return max(f32x4.extract_lane(halves, 0), f32x4.extract_lane(halves, 1));
}

/**
 * Writes a row's lowest and highest sample, then 0 if all are finite and NaN if not, then how many
 * lie at those extremes. The row has room for three more samples.
 */
export function summariseRow(row: usize, count: usize, out: usize): void {
  const end = row + 4 * count;
  let low = v128.load32_splat(row);
  let high = low;
  let zero = f32x4.splat(0);
  v128.store(end, low);
  for (let at = row; at < end; at += 16) {
    const samples = v128.load(at);
    low = f32x4.pmin(low, samples);
    high = f32x4.pmax(high, samples);
    zero = f32x4.add(zero, f32x4.sub(samples, samples));
  }
  store<f32>(out, -laneMost(f32x4.neg(low)));
  store<f32>(out, laneMost(high), 4);
  store<f32>(out, laneSum(zero), 8);
  store<f32>(out, countAtExtremes(row, end, out), 12);
}

/** Padding may add up to three. */
function countAtExtremes(row: usize, end: usize, extremes: usize): f32 {
  const low = v128.load32_splat(extremes);
  const high = v128.load32_splat(extremes, 4);
  let counts = i32x4.splat(0);
  for (let at = row; at < end; at += 16) {
    counts = i32x4.sub(counts, v128.or(f32x4.eq(v128.load(at), low), f32x4.eq(v128.load(at), high)));
  }
  return laneSum(f32x4.convert_i32x4_s(counts));
}
