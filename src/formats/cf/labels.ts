import type { Data, Selection, ZarrArray } from '../zarr';
import { concatBytes, decodeText, encodeText } from '../bytes/arrays';
import { cfPacking, decodeNumbers } from './packing';

/** netCDF's way of storing strings: single bytes, with a last dimension that spells them. */
export function isCharacterArray({ dtype, type, shape }: ZarrArray): boolean {
  return dtype === 'bytestring' && type.itemBytes === 1 && shape.length > 1;
}

export function joinCharacters(characters: readonly string[], width: number): string[] {
  return Array.from({ length: width && characters.length / width }, (_, row) =>
    decodeText(concatBytes(characters.slice(row * width, (row + 1) * width).map(encodeText))),
  );
}

/** The shortest decimal that gives the same float32. */
export function shortFloat32(value: number): number {
  for (let digits = 1; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return value;
}

function labelsOf(array: ZarrArray, data: Data): string[] {
  if (array.dtype === 'string' || array.dtype === 'bytestring') return data as string[];
  if (array.dtype === 'bytes') return (data as Uint8Array[]).map(decodeText);
  if (array.dtype === 'json') return (data as unknown[]).map(String);
  const { scale, offset } = cfPacking(array);
  const isExact = array.dtype.endsWith('int64') && scale === 1 && offset === 0;
  return Array.from(decodeNumbers(array, data), (value, at) => {
    if (Number.isNaN(value)) return '';
    return String(isExact ? data[at] : array.dtype === 'float32' ? shortFloat32(value) : value);
  });
}

/** Any strings, a character array, or numbers as text. A missing number is "". */
export async function readLabels(array: ZarrArray, selection?: Selection | null): Promise<string[]> {
  const { data, shape } = await array.read(selection);
  return isCharacterArray(array)
    ? joinCharacters(data as string[], shape.at(-1) ?? 1)
    : labelsOf(array, data);
}
