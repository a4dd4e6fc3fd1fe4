// Single-precision transforms of many rows at once, on the SIMD kernel.
import { floatsAt, kernels, LANES, reserve, reserveCopy, withScratch } from './kernels';

export const COMPLEX_BYTES = 32;

/** Rows of `size` complex values, a power of two from 8 up. */
export interface ComplexRows {
  readonly size: number;
  readonly re: Float32Array;
  readonly im: Float32Array;
}

const tables = new Map<number, { twiddles: Float32Array; order: Uint32Array }>();

function tablesFor(size: number): { twiddles: Float32Array; order: Uint32Array } {
  if (!tables.has(size)) {
    const twiddles = new Float32Array(2 * size);
    const order = new Uint32Array(size);
    for (let k = 0; k < size; k++) {
      twiddles[2 * k] = Math.cos((2 * Math.PI * k) / size);
      twiddles[2 * k + 1] = -Math.sin((2 * Math.PI * k) / size);
      order[k] = order[k >> 1]! / 2 + (k % 2) * (size / 2) * COMPLEX_BYTES;
    }
    tables.set(size, { twiddles, order });
  }
  return tables.get(size)!;
}

/** The last arguments of every kernel that transforms, with room to work on `workSizes` transforms. */
export function reserveTransform(
  size: number,
  workSizes = 1,
): [size: number, work: number, twiddles: number, order: number] {
  const work = reserve(workSizes * size * COMPLEX_BYTES);
  const { twiddles, order } = tablesFor(size);
  return [size, work, reserveCopy(twiddles), reserveCopy(order)];
}

export function createRows(count: number, size: number): ComplexRows {
  return { size, re: new Float32Array(count * size), im: new Float32Array(count * size) };
}

/** Replaces each row by its spectrum. */
export function transformRows({ size, re, im }: ComplexRows): void {
  withScratch(() => {
    const transform = reserveTransform(size);
    const group = LANES * size;
    const [reAt, imAt] = [reserve(4 * group), reserve(4 * group)];
    const [reLanes, imLanes] = [floatsAt(reAt, group), floatsAt(imAt, group)];
    for (let start = 0; start < re.length; start += group) {
      const length = Math.min(group, re.length - start);
      reLanes.fill(0, length).set(re.subarray(start, start + length));
      imLanes.fill(0, length).set(im.subarray(start, start + length));
      kernels.transformFourRows(reAt, imAt, ...transform);
      re.set(reLanes.subarray(0, length), start);
      im.set(imLanes.subarray(0, length), start);
    }
  });
}

/** The inverse of `transformRows`, times `size`. */
export function inverseTransformRows({ size, re, im }: ComplexRows): void {
  transformRows({ size, re: im, im: re });
}
