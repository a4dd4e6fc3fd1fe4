import { median, sum } from '../fit/statistics';

/** The first index whose value is at least `value`, in an ascending series; its length if there is none. */
export function lowerBound(ascending: Float64Array, value: number): number {
  let low = 0;
  let high = ascending.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ascending[middle]! < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The earlier of two that are equally near. */
export function nearestIndex(ascending: Float64Array, value: number): number {
  const after = Math.min(lowerBound(ascending, value), ascending.length - 1);
  return after > 0 && value - ascending[after - 1]! <= ascending[after]! - value ? after - 1 : after;
}

export function mean(values: Float64Array): number {
  return sum(values) / values.length;
}

/** NaN with fewer than two times. */
export function medianSpacing(times: Float64Array): number {
  const steps = new Float64Array(Math.max(0, times.length - 1));
  for (let at = 0; at < steps.length; at++) steps[at] = times[at + 1]! - times[at]!;
  return median(steps);
}

/** The least and the greatest, ignoring NaN. */
export function extent(values: Float64Array): [number, number] {
  let least = Infinity;
  let greatest = -Infinity;
  for (const value of values) {
    if (value < least) least = value;
    if (value > greatest) greatest = value;
  }
  return [least, greatest];
}

/** The first or the second of each pair in a flat series. */
export function component(pairs: Float64Array, axis: 0 | 1): Float64Array {
  return new Float64Array(pairs.length / 2).map((_, at) => pairs[2 * at + axis]!);
}

/** The angle plus the whole turns that bring it nearest to `nearRad`. */
export function unwrapNear(angleRad: number, nearRad: number): number {
  return angleRad - 2 * Math.PI * Math.round((angleRad - nearRad) / (2 * Math.PI));
}
