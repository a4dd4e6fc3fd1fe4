/** The median of the absolute value of a normal variable, in sigmas. */
export const MEDIAN_PER_SIGMA = 0.6745;

/** NaN of nothing. */
export function median(values: ArrayLike<number>): number {
  if (values.length === 0) return NaN;
  const sorted = new Float64Array(values).sort();
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}

/** The sigma of values that scatter about zero, unmoved by outliers. */
export function robustSigma(values: ArrayLike<number>): number {
  const sizes = new Float64Array(values.length);
  for (let at = 0; at < sizes.length; at++) sizes[at] = Math.abs(values[at]!);
  return median(sizes) / MEDIAN_PER_SIGMA;
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let at = 0; at < values.length; at++) total += values[at]!;
  return total;
}

export function sumOfProducts(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let at = 0; at < a.length; at++) total += a[at]! * b[at]!;
  return total;
}

export function rootMeanSquare(values: readonly number[] | Float64Array): number {
  return Math.sqrt(sum(values.map((value) => value * value)) / values.length);
}
