import { sharedArray } from './shared';

const DIGIT_BITS = 16;
const DIGITS = 1 << DIGIT_BITS;
const SIGN_BIT = 0x8000_0000;

/** The rows in order of their values. Equal values keep their order, and NaN comes last either way. */
export function sortedRows(values: Float64Array, descending: boolean): Uint32Array {
  let rows: Uint32Array = sharedArray(Uint32Array, values.length);
  let spare: Uint32Array = sharedArray(Uint32Array, values.length);
  for (let row = 0; row < rows.length; row++) rows[row] = row;
  for (const words of sortKeys(values, descending)) {
    for (const shift of [0, DIGIT_BITS]) {
      if (sortByDigit(words, shift, rows, spare)) [rows, spare] = [spare, rows];
    }
  }
  return rows;
}

/** The low and high words of unsigned integers that order as the numbers do. */
function sortKeys(values: Float64Array, descending: boolean): [Uint32Array, Uint32Array] {
  const [low, high] = [new Uint32Array(values.length), new Uint32Array(values.length)];
  const bits = new DataView(new ArrayBuffer(8));
  for (let row = 0; row < values.length; row++) {
    const value = values[row]!;
    // Adding zero makes -0 equal to 0.
    bits.setFloat64(0, (descending ? -value : value) + 0);
    const [upper, lower] = [bits.getUint32(0), bits.getUint32(4)];
    if (Number.isNaN(value)) {
      high[row] = ~0;
    } else {
      high[row] = upper >= SIGN_BIT ? ~upper : upper | SIGN_BIT;
      low[row] = upper >= SIGN_BIT ? ~lower : lower;
    }
  }
  return [low, high];
}

/** One stable counting pass of a radix sort. False if every row has the same digit. */
function sortByDigit(words: Uint32Array, shift: number, from: Uint32Array, into: Uint32Array): boolean {
  const starts = new Uint32Array(DIGITS + 1);
  for (let row = 0; row < words.length; row++) starts[((words[row]! >>> shift) & (DIGITS - 1)) + 1]!++;
  if (starts.includes(words.length)) return false;
  for (let digit = 0; digit < DIGITS; digit++) starts[digit + 1]! += starts[digit]!;
  for (let at = 0; at < from.length; at++) {
    const row = from[at]!;
    into[starts[(words[row]! >>> shift) & (DIGITS - 1)]!++] = row;
  }
  return true;
}
