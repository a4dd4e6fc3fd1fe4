// An array's values for people and scripts: as stored, or with the CF conventions applied.
import { csvLine } from '@/api/csv';
import { numberCell } from '@/api/zarr/words';
import { cfPacking, decodeNumbers, holdsTimes } from '@/formats/cf';
import { inheritedAttributes } from '@/formats/cf/axes/read';
import { isCharacterArray, joinCharacters } from '@/formats/cf/labels';
import { isRealValued } from '@/formats/cf/packing';
import { decodeTimes } from '@/formats/cf/time';
import { formatTimestamp } from '@/formats/cf/timestamps';
import { type Data, stringifyJson, type ZarrArray } from '@/formats/zarr';
import { gridIndices } from '@/formats/zarr/indexing/grid';
import { numericType, partsOf } from '@/formats/zarr/values/data-type';
import { valuesJson } from '@/formats/zarr/values/to-json';

/** How values are shown. `characters` joins the last dimension into strings. */
export type Decoding = 'stored' | 'number' | 'time' | 'bool' | 'characters';

export async function decodingOf(array: ZarrArray): Promise<Decoding> {
  if (isCharacterArray(array)) return 'characters';
  if (!isRealValued(array) || array.dtype.startsWith('timedelta64')) return 'stored';
  if (holdsTimes(array, await inheritedAttributes(array))) return 'time';
  if (array.attributes.dtype === 'bool') return 'bool';
  const { scale, offset, missing, unsigned } = cfPacking(array);
  return scale === 1 && offset === 0 && missing.length === 0 && !unsigned ? 'stored' : 'number';
}

export function decodedDtype({ dtype }: ZarrArray, decoding: Decoding): string {
  return { stored: dtype, number: 'float64', time: 'time', bool: 'bool', characters: 'string' }[decoding];
}

/** An item that JSON can hold for each element. `width` is the length of the last dimension. */
export async function jsonItems(
  array: ZarrArray,
  data: Data,
  decoding: Decoding,
  width: number,
): Promise<unknown[]> {
  if (decoding === 'stored') return valuesJson(array.type, data);
  if (decoding === 'characters') return joinCharacters(data as string[], width);
  if (decoding === 'bool') return Array.from(decodeNumbers(array, data), Boolean);
  if (decoding === 'number') return valuesJson(numericType('float64'), decodeNumbers(array, data));
  const { ns, calendar } = decodeTimes(array, data, await inheritedAttributes(array));
  return ns.map((time) => (time === null ? 'NaT' : formatTimestamp(time, calendar)));
}

/** Keeps the sign of -0, which `JSON.stringify` drops. */
export function jsonText(items: readonly unknown[]): string {
  const isPlain = items.every((item) => typeof item !== 'object' && !Object.is(item, -0));
  return (isPlain ? JSON.stringify(items) : stringifyJson(items)).slice(1, -1);
}

export function csvHeader(array: ZarrArray, dimensions: readonly string[]): string {
  const name = array.name === '' || dimensions.includes(array.name) ? 'value' : array.name;
  return csvLine([
    ...dimensions,
    ...(partsOf(array.type) === 2 ? [`${name}_real`, `${name}_imaginary`] : [name]),
  ]);
}

/** A line for each item, after the labels of its place. */
export function csvRows(
  array: ZarrArray,
  items: readonly unknown[],
  labels: readonly (readonly string[])[],
): string {
  const isText = array.dtype.endsWith('string');
  const cell = (item: unknown) => {
    if (typeof item === 'string') return isText ? item : numberCell(item);
    return typeof item === 'object' ? stringifyJson(item) : (item as number | boolean);
  };
  const cells = labels.map((axis) => axis.map(numberCell));
  let at = 0;
  return Array.from(gridIndices(labels.map(({ length }) => length)), (index) => {
    const item = items[at++];
    const parts = partsOf(array.type) === 2 ? (item as unknown[]) : [item];
    return csvLine([...index.map((place, axis) => cells[axis]![place]), ...parts.map(cell)]);
  }).join('');
}
