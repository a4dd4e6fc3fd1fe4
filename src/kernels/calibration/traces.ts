// Four channels of one event lie in the lanes, from their recorded rows to their place against a pulse.
import { binAt, COMPLEX, fft, imagAt, powerAt, put, putTwiddled, realAt } from '../fft';
import { binsToRows, centreInLanes, rowsToLanes } from '../rows';

const TINY: f32 = 1e-30;

/** Lays four rows into `lanes` with no mean and a largest sample of 1, so that no unit overflows when squared. */
export function placeFourRows(rows: usize, count: usize, size: usize, lanes: usize): void {
  centreInLanes(rows, count, size, lanes);
  const end = lanes + count * COMPLEX;
  let largest = f32x4.splat(TINY);
  for (let at = lanes; at < end; at += COMPLEX) largest = f32x4.pmax(largest, f32x4.abs(realAt(at)));
  const unit = f32x4.div(f32x4.splat(1), largest);
  for (let at = lanes; at < end; at += COMPLEX) v128.store(at, f32x4.mul(realAt(at), unit));
}

/** For each windowed segment, overlapping by half, writes its energy and then its power in bins 0 to size / 2. */
export function segmentPowers(
  lanes: usize,
  segments: usize,
  window: usize,
  out: usize,
  size: usize,
  work: usize,
  twiddles: usize,
  order: usize,
): void {
  for (let segment: usize = 0; segment < segments; segment++, lanes += (size / 2) * COMPLEX) {
    let energy = f32x4.splat(0);
    for (let n: usize = 0; n < size; n++) {
      const windowed = f32x4.mul(realAt(lanes + n * COMPLEX), v128.load32_splat(window + 4 * n));
      energy = f32x4.add(energy, f32x4.mul(windowed, windowed));
      put(work + n * COMPLEX, windowed, f32x4.splat(0));
    }
    fft(work, size, twiddles);
    v128.store(out, energy);
    out += 16;
    for (let k: usize = 0; k <= size / 2; k++, out += 16) v128.store(out, powerAt(binAt(work, order, k)));
  }
}

/** Transforms `work`, whose lower half holds positive frequencies with their parts swapped: so it is the inverse. */
function toAnalytic(work: usize, size: usize, twiddles: usize): void {
  memory.fill(work + (size / 2) * COMPLEX, 0, (size / 2) * COMPLEX);
  fft(work, size, twiddles);
}

/**
 * Replaces `lanes` by its positive frequencies, in order and with their parts swapped, times `gains`: those are
 * given on `steps` + 1 points from 0 to half the sampling rate. `rows` gets the four filtered records.
 */
export function filterLanes(
  lanes: usize,
  gains: usize,
  steps: usize,
  rows: usize,
  size: usize,
  work: usize,
  twiddles: usize,
  order: usize,
): void {
  fft(lanes, size, twiddles);
  const stride = <f32>steps / <f32>(size >> 1);
  const scale = f32x4.splat(<f32>2 / <f32>size);
  put(work, f32x4.splat(0), f32x4.splat(0));
  for (let k: usize = 1; k < size / 2; k++) {
    const place = <f32>k * stride;
    const below = gains + 16 * <usize>place;
    const rise = f32x4.mul(
      f32x4.sub(v128.load(below, 16), v128.load(below)),
      f32x4.splat(place - floor(place)),
    );
    const gain = f32x4.mul(scale, f32x4.add(v128.load(below), rise));
    const bin = binAt(lanes, order, k);
    put(work + k * COMPLEX, f32x4.mul(imagAt(bin), gain), f32x4.mul(realAt(bin), gain));
  }
  memory.copy(lanes, work, (size / 2) * COMPLEX);
  toAnalytic(work, size, twiddles);
  binsToRows(work + 16, order, size, rows);
}

/**
 * Correlates the spectra of `filterLanes` with a pulse's. For each lane in turn, writes the lag of the highest
 * envelope, the correlation's real and imaginary parts there, and its power one sample before and after.
 */
export function findEnvelopePeaks(
  spectra: usize,
  pulse: usize,
  out: usize,
  size: usize,
  work: usize,
  twiddles: usize,
  order: usize,
): void {
  // Swapping the parts conjugates, so this product is the one with the pulse's conjugate.
  for (let k: usize = 0; k < size / 2; k++) {
    const bin = spectra + k * COMPLEX;
    putTwiddled(work + k * COMPLEX, realAt(bin), imagAt(bin), pulse + 8 * k);
  }
  toAnalytic(work, size, twiddles);
  let highest = f32x4.splat(0);
  let tops = i32x4.splat(0);
  for (let n: usize = 0; n < size; n++) {
    const power = powerAt(binAt(work, order, n));
    tops = v128.bitselect(i32x4.splat(<i32>n), tops, f32x4.gt(power, highest));
    highest = f32x4.pmax(highest, power);
  }
  const lags = out + 4 * 20;
  v128.store(lags, tops);
  for (let lane: usize = 0; lane < 16; lane += 4, out += 20) {
    const top = <usize>load<u32>(lags + lane);
    store<f32>(out, <f32>top);
    store<f32>(out, load<f32>(binAt(work, order, top) + lane, 16), 4);
    store<f32>(out, load<f32>(binAt(work, order, top) + lane), 8);
    store<f32>(out, lanePower(binAt(work, order, (top + size - 1) % size) + lane), 12);
    store<f32>(out, lanePower(binAt(work, order, (top + 1) % size) + lane), 16);
  }
}

function lanePower(real: usize): f32 {
  return load<f32>(real) * load<f32>(real) + load<f32>(real, 16) * load<f32>(real, 16);
}

/**
 * Kadane's algorithm: the stretch of each of four rows with the most energy above a threshold, which is the
 * greater of `least` and a share of the row's peak power. Writes vectors of its first sample, its end and that energy.
 */
export function findBursts(
  rows: usize,
  size: usize,
  least: usize,
  share: f32,
  work: usize,
  out: usize,
): void {
  rowsToLanes(rows, size, work);
  const stop = work + size * COMPLEX;
  const zero = f32x4.splat(0);
  let peak = zero;
  for (let at = work; at < stop; at += COMPLEX) peak = f32x4.pmax(peak, f32x4.mul(realAt(at), realAt(at)));
  const threshold = f32x4.pmax(v128.load(least), f32x4.mul(peak, f32x4.splat(share)));
  let passed = zero;
  let first = zero;
  let energy = zero;
  let bestFirst = zero;
  let bestEnd = f32x4.splat(1);
  let best = zero;
  for (let at = work; at < stop; at += COMPLEX) {
    passed = f32x4.add(passed, f32x4.splat(1));
    energy = f32x4.pmax(zero, f32x4.add(energy, f32x4.sub(f32x4.mul(realAt(at), realAt(at)), threshold)));
    const isBest = f32x4.gt(energy, best);
    bestFirst = v128.bitselect(first, bestFirst, isBest);
    bestEnd = v128.bitselect(passed, bestEnd, isBest);
    best = f32x4.pmax(best, energy);
    first = v128.bitselect(first, passed, f32x4.gt(energy, zero));
  }
  v128.store(out, bestFirst);
  v128.store(out, bestEnd, 16);
  v128.store(out, best, 32);
}
