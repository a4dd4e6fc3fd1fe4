// Rows and vectors take `bytes` each, a multiple of 64, and are padded with zeros. Vectors lie one after another.
import { laneSum } from './rows';

/** Four sums run side by side, which hides their latency and keeps their rounding small. */
function innerProduct(row: usize, vector: usize, bytes: usize): f32 {
  let a = f32x4.splat(0);
  let b = a;
  let c = a;
  let d = a;
  for (let at = row, other = vector; at < row + bytes; at += 64, other += 64) {
    a = f32x4.add(a, f32x4.mul(v128.load(at), v128.load(other)));
    b = f32x4.add(b, f32x4.mul(v128.load(at, 16), v128.load(other, 16)));
    c = f32x4.add(c, f32x4.mul(v128.load(at, 32), v128.load(other, 32)));
    d = f32x4.add(d, f32x4.mul(v128.load(at, 48), v128.load(other, 48)));
  }
  return laneSum(f32x4.add(f32x4.add(a, b), f32x4.add(c, d)));
}

export function innerProducts(row: usize, vectors: usize, count: usize, bytes: usize, out: usize): void {
  for (let k: usize = 0; k < count; k++)
    store<f32>(out + 4 * k, innerProduct(row, vectors + k * bytes, bytes));
}

/** Takes from a row, in place, its part along each unit vector in turn. */
export function subtractProjections(row: usize, units: usize, count: usize, bytes: usize): void {
  for (let unit = units; unit < units + count * bytes; unit += bytes) {
    const amount = f32x4.splat(innerProduct(row, unit, bytes));
    for (let at: usize = 0; at < bytes; at += 16)
      v128.store(row + at, f32x4.sub(v128.load(row + at), f32x4.mul(amount, v128.load(unit + at))));
  }
}
