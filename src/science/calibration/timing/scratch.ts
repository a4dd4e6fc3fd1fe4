import type { ComplexRows } from '../../signal/fast-fourier';

/** Gives zeroed rows in one buffer that is used again, so each call spoils the last. Allocating them cost more than transforming them. */
export function scratchRows(): (count: number, size: number) => ComplexRows {
  let buffer = new Float32Array();
  return (count, size) => {
    const length = count * size;
    if (buffer.length < 2 * length) buffer = new Float32Array(2 * length);
    else buffer.fill(0, 0, 2 * length);
    return { size, re: buffer.subarray(0, length), im: buffer.subarray(length, 2 * length) };
  };
}
