// Delay maps are worked out a column at a time, as they are used: that costs about as much as reading
// them back from memory, and needs no tables.

const PAIRS: usize = 8;
const VECTOR: usize = 16;
/** Adding this to a float leaves the nearest whole number in its low bits. */
const ROUNDER: f32 = 12582912;

/** Stores, for four delays in correlation steps, the addresses of the nearest steps about `zeroLag`. */
function putAddresses(to: usize, delays: v128, offset: v128, zeroLag: usize): void {
  const rounded = i32x4.shl(f32x4.add(f32x4.add(delays, offset), f32x4.splat(ROUNDER)), 4);
  v128.store(to, i32x4.add(rounded, i32x4.splat(<i32>zeroLag - (reinterpret<i32>(ROUNDER) << 4))));
}

/** The horizontal part of the point at `point`, along an azimuth. */
function along(point: usize, cosPhi: f32, sinPhi: f32): f32 {
  return load<f32>(point) * cosPhi + load<f32>(point, 4) * sinPhi;
}

/** `angles` holds, for each four rows, their sines of theta and then their cosines. */
function projection(angles: usize, horizontal: v128, vertical: v128): v128 {
  return f32x4.add(f32x4.mul(v128.load(angles), horizontal), f32x4.mul(v128.load(angles, 16), vertical));
}

function planeColumn(
  pair: usize,
  cosPhi: f32,
  sinPhi: f32,
  angles: usize,
  rows: usize,
  zeroLag: usize,
  to: usize,
): void {
  const horizontal = f32x4.splat(along(pair + 24, cosPhi, sinPhi));
  const vertical = v128.load32_splat(pair, 32);
  const offset = v128.load32_splat(pair, 36);
  for (const end = angles + 8 * rows; angles < end; angles += 32, to += PAIRS * VECTOR) {
    putAddresses(to, projection(angles, horizontal, vertical), offset, zeroLag);
  }
}

/** |s - r| - |s| for a source s at `distance`, in a form that keeps its precision far away. */
function extraPath(point: usize, cosPhi: f32, sinPhi: f32, angles: usize, distance: f32): v128 {
  const x = load<f32>(point);
  const y = load<f32>(point, 4);
  const z = load<f32>(point, 8);
  const towards = projection(angles, f32x4.splat(along(point, cosPhi, sinPhi)), f32x4.splat(z));
  const excess = f32x4.sub(f32x4.splat((x * x + y * y + z * z) / distance), f32x4.add(towards, towards));
  const one = f32x4.splat(1);
  const ratio = f32x4.pmax(f32x4.splat(0), f32x4.add(one, f32x4.mul(excess, f32x4.splat(1 / distance))));
  return f32x4.div(excess, f32x4.add(f32x4.sqrt(ratio), one));
}

function sphereColumn(
  pair: usize,
  cosPhi: f32,
  sinPhi: f32,
  angles: usize,
  rows: usize,
  distance: f32,
  zeroLag: usize,
  to: usize,
): void {
  for (const end = angles + 8 * rows; angles < end; angles += 32, to += PAIRS * VECTOR) {
    const a = extraPath(pair, cosPhi, sinPhi, angles, distance);
    putAddresses(
      to,
      f32x4.sub(a, extraPath(pair + 12, cosPhi, sinPhi, angles, distance)),
      v128.load32_splat(pair, 36),
      zeroLag,
    );
  }
}

function maskedColumn(rows: usize, zero: usize, to: usize): void {
  for (let row: usize = 0; row < rows; row += 4, to += PAIRS * VECTOR) v128.store(to, i32x4.splat(<i32>zero));
}

/** The sum of the eight pairs' correlations for the row whose first address lies at `at`. */
function pairSum(at: usize): v128 {
  const a = f32x4.add(v128.load(load<u32>(at)), v128.load(load<u32>(at, 16)));
  const b = f32x4.add(v128.load(load<u32>(at, 32)), v128.load(load<u32>(at, 48)));
  const c = f32x4.add(v128.load(load<u32>(at, 64)), v128.load(load<u32>(at, 80)));
  const d = f32x4.add(v128.load(load<u32>(at, 96)), v128.load(load<u32>(at, 112)));
  return f32x4.add(f32x4.add(a, b), f32x4.add(c, d));
}

/**
 * Adds eight pairs' masked maps to `map`, which is (column, row) with rows in fours.
 * `pairs` holds for each its points a, b and b - a, in correlation steps from the origin, and then the
 * steps to add to every delay. `masks` holds a
 * byte per column with a bit per pair; `azimuths` its cosine and sine. Pair p's zero lag lies at
 * `zeroLag + p * pairBytes`. A `distance` of 0 means a plane wave. `work` has room for 8 rows + 4 words.
 */
export function addPairMaps(
  map: usize,
  columns: usize,
  rows: usize,
  azimuths: usize,
  angles: usize,
  pairs: usize,
  masks: usize,
  distance: f32,
  zeroLag: usize,
  pairBytes: usize,
  work: usize,
): void {
  const addresses = work + VECTOR;
  v128.store(work, f32x4.splat(0));
  for (let column: usize = 0; column < columns; column++) {
    const mask = <usize>load<u8>(masks + column);
    if (mask === 0) continue;
    const cosPhi = load<f32>(azimuths + 8 * column);
    const sinPhi = load<f32>(azimuths + 8 * column, 4);
    for (let p: usize = 0; p < PAIRS; p++) {
      const pair = pairs + 40 * p;
      const lags = zeroLag + p * pairBytes;
      const to = addresses + p * VECTOR;
      if (((mask >> p) & 1) === 0) maskedColumn(rows, work, to);
      else if (distance === 0) planeColumn(pair, cosPhi, sinPhi, angles, rows, lags, to);
      else sphereColumn(pair, cosPhi, sinPhi, angles, rows, distance, lags, to);
    }
    let node = map + column * rows * VECTOR;
    for (let at = addresses; at < addresses + 32 * rows; at += PAIRS * VECTOR, node += 4 * VECTOR) {
      v128.store(node, f32x4.add(v128.load(node), pairSum(at)));
      v128.store(node, f32x4.add(v128.load(node, 16), pairSum(at + 4)), 16);
      v128.store(node, f32x4.add(v128.load(node, 32), pairSum(at + 8)), 32);
      v128.store(node, f32x4.add(v128.load(node, 48), pairSum(at + 12)), 48);
    }
  }
}

/** For each column, the highest value among rows `from` up to `to`, then the first row that has it. */
export function findColumnPeaks(
  map: usize,
  columns: usize,
  rows: usize,
  from: usize,
  to: usize,
  out: usize,
): void {
  for (let column: usize = 0; column < columns; column++, map += rows * VECTOR, out += 2 * VECTOR) {
    let best = v128.load(map + from * VECTOR);
    let bestRow = f32x4.splat(<f32>from);
    for (let row = from + 1; row < to; row++) {
      const node = v128.load(map + row * VECTOR);
      bestRow = v128.bitselect(f32x4.splat(<f32>row), bestRow, f32x4.gt(node, best));
      best = f32x4.pmax(best, node);
    }
    v128.store(out, best);
    v128.store(out, bestRow, 16);
  }
}
