// Four channels of one event lie in the lanes. Rows have `count` samples, and zeros up to `size`.
import { binAt, COMPLEX, fft, imagAt, powerAt, put, realAt } from '../fft';
import { binsToRows, centreInLanes } from '../rows';

/** Noise is the mean of the envelope power below this multiple of itself, which leaves a pulse out. */
const CLIP: f32 = 3.5;
/** The mean of a unit exponential variable below CLIP. */
const CLIPPED_MEAN: f32 = 0.891;
/** Simulations without noise get this much, relative to their mean power. */
const LEAST_NOISE: f32 = 1e-6;
const TINY: f32 = 1e-30;

/** Transforms the rows less their means. Gives the factor that makes each spectrum's mean amplitude about 1. */
function centredSpectra(rows: usize, count: usize, size: usize, work: usize, twiddles: usize): v128 {
  centreInLanes(rows, count, size, work);
  const end = work + size * COMPLEX;
  fft(work, size, twiddles);
  // Amplitudes, unlike powers, are hardly moved by a narrow line.
  let amplitudes = f32x4.splat(TINY);
  for (let at = work; at < end; at += COMPLEX) {
    amplitudes = f32x4.add(amplitudes, f32x4.add(f32x4.abs(realAt(at)), f32x4.abs(imagAt(at))));
  }
  return f32x4.div(f32x4.splat(<f32>size), amplitudes);
}

/** For each bin below size / 2, `totals` holds the sum of powers, the highest, and the `first` that had it. */
export function powerOfFourRows(
  rows: usize,
  count: usize,
  first: f32,
  totals: usize,
  size: usize,
  work: usize,
  twiddles: usize,
  order: usize,
): void {
  const scale = centredSpectra(rows, count, size, work, twiddles);
  for (let k: usize = 0; k < size / 2; k++, totals += 48) {
    const re = f32x4.mul(realAt(binAt(work, order, k)), scale);
    const im = f32x4.mul(imagAt(binAt(work, order, k)), scale);
    const power = f32x4.add(f32x4.mul(re, re), f32x4.mul(im, im));
    const highest = v128.load(totals, 16);
    v128.store(totals, f32x4.add(v128.load(totals), power));
    v128.store(totals, f32x4.pmax(highest, power), 16);
    v128.store(
      totals,
      v128.bitselect(f32x4.splat(first), v128.load(totals, 32), f32x4.gt(power, highest)),
      32,
    );
  }
}

/** The mean of the powers at `powers` that are at most `limit`. Those that are NaN never count. */
function meanBelow(powers: usize, count: usize, limit: v128): v128 {
  let sum = f32x4.splat(0);
  let counted = i32x4.splat(0);
  for (let at = powers; at < powers + 16 * count; at += 16) {
    const isBelow = f32x4.le(v128.load(at), limit);
    sum = f32x4.add(sum, v128.and(v128.load(at), isBelow));
    counted = i32x4.sub(counted, isBelow);
  }
  return f32x4.div(sum, f32x4.pmax(f32x4.convert_i32x4_s(counted), f32x4.splat(1)));
}

/** A lane stops changing once it has settled, so that it does not depend on the others. */
function noisePower(powers: usize, count: usize): v128 {
  const mean = meanBelow(powers, count, f32x4.splat(Infinity));
  const least = f32x4.pmax(f32x4.mul(mean, f32x4.splat(LEAST_NOISE)), f32x4.splat(TINY));
  let noise = mean;
  let isFalling = i32x4.splat(-1);
  for (let iteration = 0; iteration < 12 && v128.any_true(isFalling); iteration++) {
    const clipped = meanBelow(powers, count, f32x4.mul(noise, f32x4.splat(CLIP)));
    const next = f32x4.pmax(least, f32x4.div(clipped, f32x4.splat(CLIPPED_MEAN)));
    const fell = f32x4.lt(next, f32x4.mul(noise, f32x4.splat(0.95)));
    noise = v128.bitselect(next, noise, isFalling);
    isFalling = v128.and(isFalling, fell);
  }
  return noise;
}

/**
 * Filters the positive frequencies by `gains`, and scales each analytic signal to unit noise power over
 * its own first `lengths` samples. `out` gets four rows of real parts, then four of imaginary parts.
 * `work` has room for 2 size elements.
 */
export function whitenFourRows(
  rows: usize,
  count: usize,
  lengths: usize,
  gains: usize,
  out: usize,
  size: usize,
  work: usize,
  twiddles: usize,
  order: usize,
): void {
  const scale = centredSpectra(rows, count, size, work, twiddles);
  // With its parts swapped, the forward transform is the inverse.
  const swapped = work + size * COMPLEX;
  for (let k: usize = 0; k < size / 2; k++) {
    const gain = f32x4.mul(scale, v128.load32_splat(gains + 4 * k));
    const bin = binAt(work, order, k);
    put(swapped + k * COMPLEX, f32x4.mul(imagAt(bin), gain), f32x4.mul(realAt(bin), gain));
  }
  memory.fill(swapped + (size / 2) * COMPLEX, 0, (size / 2) * COMPLEX);
  fft(swapped, size, twiddles);

  for (let n: usize = 0; n < count; n++) {
    const isFilled = f32x4.lt(f32x4.splat(<f32>n), v128.load(lengths));
    v128.store(work + 16 * n, v128.bitselect(powerAt(binAt(swapped, order, n)), f32x4.splat(NaN), isFilled));
  }
  const unit = f32x4.div(f32x4.splat(1), f32x4.sqrt(noisePower(work, count)));
  for (let at = swapped; at < swapped + size * COMPLEX; at += COMPLEX) {
    put(at, f32x4.mul(realAt(at), unit), f32x4.mul(imagAt(at), unit));
  }
  binsToRows(swapped + 16, order, size, out);
  binsToRows(swapped, order, size, out + 16 * size);
}
