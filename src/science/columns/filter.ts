import { sharedArray } from './shared';

/** Keeps values within `[min, max]`; when `min` is the greater, those outside the gap, as for angles. */
export interface RangeTest {
  readonly values: Float64Array;
  readonly min: number;
  readonly max: number;
}

/** Keeps the rows whose value, a code, is marked in `kept`, and with `keepsNone` those that have none. */
export interface CodeTest {
  readonly values: Float64Array;
  readonly kept: Uint8Array;
  readonly keepsNone: boolean;
}

export type Test = RangeTest | CodeTest;

/** Clears the mask where the test fails. NaN passes no range. */
export function applyTest(mask: Uint8Array, test: Test): void {
  const { values } = test;
  if ('kept' in test) {
    const [kept, none] = [test.kept, Number(test.keepsNone)];
    for (let row = 0; row < mask.length; row++) {
      const code = values[row]!;
      mask[row]! &= code >= 0 ? kept[code | 0]! : none;
    }
    return;
  }
  const { min, max } = test;
  const needed = min <= max ? 2 : 1;
  for (let row = 0; row < mask.length; row++) {
    const value = values[row]!;
    mask[row]! &= Number(Number(value >= min) + Number(value <= max) >= needed);
  }
}

/** The rows that a mask keeps, in the given order or else their own. */
export function keptRows(mask: Uint8Array, order: Uint32Array | null): Uint32Array {
  let count = 0;
  for (let row = 0; row < mask.length; row++) count += mask[row]!;
  const rows = sharedArray(Uint32Array, count);
  for (let at = 0, next = 0; next < count; at++) {
    const row = order ? order[at]! : at;
    if (mask[row]) rows[next++] = row;
  }
  return rows;
}
