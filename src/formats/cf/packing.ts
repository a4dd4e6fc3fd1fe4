import { ProblemError } from '@/api/problem';
import type { Data, ReadOptions, Selection, ZarrArray } from '../zarr';
import { isNumericName, isTime, NOT_A_TIME, partsOf } from '../zarr/values/data-type';

/** Mask first, by comparing stored values with `missing`; then value = stored x scale + offset. */
export interface Packing {
  readonly scale: number;
  readonly offset: number;
  /** As stored, before `unsigned` applies. NaN is never listed. */
  readonly missing: number[];
  /** The stored integers are signed, and their bits mean unsigned ones. */
  readonly unsigned: boolean;
}

/** A patch that takes from attributes all that says how values were packed. */
export const WITHOUT_PACKING = {
  scale_factor: undefined,
  add_offset: undefined,
  _FillValue: undefined,
  missing_value: undefined,
  _Unsigned: undefined,
};

/** In version 3, xarray writes a float's `_FillValue` as the base64 of a float64. */
export function numbersIn(attribute: unknown): (number | bigint)[] {
  if (typeof attribute === 'number' || typeof attribute === 'bigint') return [attribute];
  if (Array.isArray(attribute)) return attribute.flatMap(numbersIn);
  if (typeof attribute !== 'string' || attribute.trim() === '') return [];
  return [
    /^[\w+/]{11}=$/.test(attribute) ? Buffer.from(attribute, 'base64').readDoubleLE() : Number(attribute),
  ];
}

/** The stored values that mean "missing", with 64-bit integers exact. */
export function missingValues({ attributes, format, fillValue, dtype }: ZarrArray): (number | bigint)[] {
  // Version 2 keeps `_FillValue` as the fill value. A fill of 0 is zarr-python's default, and masks nothing.
  const isMask = format !== 3 && dtype !== 'bool' && Number(fillValue) !== 0;
  const listed = numbersIn([attributes._FillValue, attributes.missing_value, isMask ? fillValue : null]);
  const values = listed.map((value) => (dtype === 'float32' ? Math.fround(Number(value)) : value));
  return [...new Set(isTime(dtype) ? [...values, NOT_A_TIME] : values)].filter(
    (value) => !Number.isNaN(value),
  );
}

function factor({ attributes, label }: ZarrArray, name: string, fallback: number): number {
  if (attributes[name] === undefined || attributes[name] === null) return fallback;
  const numbers = numbersIn(attributes[name]).map(Number);
  if (numbers.length === 1 && Number.isFinite(numbers[0])) return numbers[0]!;
  throw new ProblemError(
    'invalid',
    `${label} has a ${name} that is not one number. Mend it with "boresight zarr attrs".`,
  );
}

export function cfPacking(array: ZarrArray): Packing {
  const unsigned = array.dtype.startsWith('int') && /^true$/i.test(String(array.attributes._Unsigned));
  const bits = 8 * (array.type.itemBytes ?? 0);
  const asStored = (value: number) => (unsigned && value >= 2 ** (bits - 1) ? value - 2 ** bits : value);
  return {
    scale: factor(array, 'scale_factor', 1),
    offset: factor(array, 'add_offset', 0),
    missing: missingValues(array).map(Number).map(asStored),
    unsigned,
  };
}

export function isRealValued({ dtype, type }: ZarrArray): boolean {
  return isTime(dtype) || (isNumericName(dtype) && partsOf(type) === 1);
}

/** Masks and scales values that were read from the array. Missing ones become NaN. */
export function decodeNumbers(array: ZarrArray, data: Data): Float64Array {
  if (!isRealValued(array) || Array.isArray(data)) {
    throw new ProblemError(
      'invalid',
      `${array.label} holds ${array.dtype} values, and real numbers are needed. Check what wrote it.`,
    );
  }
  const { scale, offset, missing, unsigned } = cfPacking(array);
  const wide = data instanceof BigInt64Array || data instanceof BigUint64Array;
  const masks: unknown[] = wide
    ? missingValues(array)
        .filter((value) => Number.isInteger(Number(value)))
        .map(BigInt)
    : missing;
  const wrap = unsigned ? 2 ** (8 * data.BYTES_PER_ELEMENT) : 0;
  const numbers = wide ? Float64Array.from(data, Number) : new Float64Array(data);
  if (masks.length === 0 && scale === 1 && offset === 0 && !unsigned) return numbers;
  for (let at = 0; at < numbers.length; at++) {
    const stored = numbers[at]!;
    numbers[at] = masks.includes(data[at]) ? NaN : (stored < 0 ? stored + wrap : stored) * scale + offset;
  }
  return numbers;
}

export async function readNumbers(
  array: ZarrArray,
  selection?: Selection | null,
  options?: ReadOptions,
): Promise<Float64Array> {
  return decodeNumbers(array, (await array.read(selection, options)).data);
}
