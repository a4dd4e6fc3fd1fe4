// Reads a store's arrays by dimension name, whatever their order, and in our units.
import { ProblemError } from '@/api/problem';
import { readLabels, readNumbers } from '@/formats/cf';
import { convert, type Unit, unitNamed, unitsLike } from '@/formats/table';
import type { ZarrArray, ZarrGroup } from '@/formats/zarr';

export type Dimension = 'event' | 'channel' | 'sample' | 'xyz';
export type Sizes = Readonly<Record<Dimension, number>>;

const MOST_VALUES = 2e8;

export function invalid(array: ZarrArray, complaint: string): ProblemError {
  return new ProblemError('invalid', `${array.label} ${complaint}`);
}

export async function findArray(group: ZarrGroup, name: string): Promise<ZarrArray | null> {
  const node = await group.get(name);
  return node?.kind === 'array' ? node : null;
}

/** An array without names is taken to have the documented dimensions, or the last of them. */
export function dimensionsOf(array: ZarrArray, documented: readonly Dimension[]): readonly (string | null)[] {
  const named = array.dimensionNames.some((name) => name !== null);
  return named || array.shape.length === 0 ? array.dimensionNames : documented.slice(-array.shape.length);
}

/** The factor that takes an array's values to `unit`. Without a `units` attribute they are in it already. */
export function unitFactor(array: ZarrArray, unit: Unit): number {
  const stated = /^timedelta64\[(\w+)]$/.exec(array.dtype)?.[1] ?? array.attributes.units;
  if (typeof stated !== 'string' || stated.trim() === '') return 1;
  const found = unitNamed(stated.replace(/_(north|east|[NE])$/, ''));
  if (found && unitsLike(unit).includes(found)) return convert(1, found, unit);
  throw invalid(array, `has the units "${stated}". Use one of ${unitsLike(unit).join(', ')}.`);
}

/** The arrays of one events group. */
export class Variables {
  readonly #group: ZarrGroup;
  readonly #sizes: Sizes;

  constructor(group: ZarrGroup, sizes: Sizes) {
    this.#group = group;
    this.#sizes = sizes;
  }

  /** Null if the store lacks the array. `read` replaces the usual CF decoding. */
  async numbers(
    name: string,
    dimensions: readonly Dimension[],
    unit?: Unit,
    read: (array: ZarrArray) => Promise<Float64Array> = readNumbers,
  ): Promise<Float64Array | null> {
    const array = await findArray(this.#group, name);
    if (!array) return null;
    const factor = unit ? unitFactor(array, unit) : 1;
    const arranged = new Float64Array(this.#count(dimensions));
    await this.#arrange(array, dimensions, read, arranged);
    return factor === 1 ? arranged : arranged.map((value) => value * factor);
  }

  async labels(name: string, dimension: Dimension): Promise<string[] | null> {
    const array = await findArray(this.#group, name);
    if (!array) return null;
    const arranged = Array<string>(this.#sizes[dimension]);
    await this.#arrange(array, [dimension], readLabels, arranged);
    return arranged.map((label) => label.trim());
  }

  /** How far a step along each of our dimensions moves in the array: 0 along one that it lacks. */
  strides(array: ZarrArray, dimensions: readonly Dimension[]): Partial<Record<Dimension, number>> {
    const spellsText = array.dtype === 'bytestring' && array.type.itemBytes === 1 && array.shape.length > 1;
    const shape = spellsText ? array.shape.slice(0, -1) : array.shape;
    const names = dimensionsOf(array, dimensions);
    const strides: Partial<Record<Dimension, number>> = {};
    let stride = 1;
    for (let axis = shape.length - 1; axis >= 0; stride *= shape[axis--]!) {
      const name = names[axis] as Dimension;
      if (name !== 'event' && !dimensions.includes(name)) {
        throw invalid(array, `has the dimensions (${names.join(', ')}). Give it (${dimensions.join(', ')}).`);
      }
      if (shape[axis] !== this.#sizes[name]) {
        throw invalid(
          array,
          `has ${shape[axis]!} along "${name}", where ${this.#sizes[name]} are needed. Write the store again.`,
        );
      }
      strides[name] = stride;
    }
    return strides;
  }

  #count(dimensions: readonly Dimension[]): number {
    return dimensions.reduce((count, dimension) => count * this.#sizes[dimension], 1);
  }

  /** Transposes and broadcasts. Joining runs in xarray repeats the channels' arrays for every event. */
  async #arrange<T>(
    array: ZarrArray,
    dimensions: readonly Dimension[],
    read: (array: ZarrArray) => Promise<ArrayLike<T>>,
    arranged: { [index: number]: T; length: number },
  ): Promise<void> {
    const strides = this.strides(array, dimensions);
    if (array.size > MOST_VALUES)
      throw invalid(array, `holds ${array.size} values, too many to read. Split the store.`);
    const values = await read(array);
    const [outer, inner] = dimensions as [Dimension, Dimension?];
    const [innerSize, innerStride] = inner ? [this.#sizes[inner], strides[inner] ?? 0] : [1, 0];
    const repeats = dimensions.includes('event') || !strides.event ? 1 : this.#sizes.event;
    for (let at = 0; at < arranged.length; at++) {
      const from = Math.floor(at / innerSize) * (strides[outer] ?? 0) + (at % innerSize) * innerStride;
      arranged[at] = values[from]!;
      for (let event = 1; event < repeats; event++) {
        if (Object.is(values[from + event * strides.event!], values[from])) continue;
        throw invalid(
          array,
          'changes from event to event, which the events format does not allow. Split the store.',
        );
      }
    }
  }
}
