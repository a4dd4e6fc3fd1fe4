import { ProblemError } from '@/api/problem';
import type { JsonObject, ZarrArray, ZarrNode } from '../../zarr';
import { loadNode } from '../../zarr/group';
import { ancestorsOf, resolvePath } from '../../zarr/paths';
import { isCharacterArray, readLabels } from '../labels';
import { cfPacking, decodeNumbers, isRealValued, readNumbers } from '../packing';
import { decodeTimes, holdsTimes } from '../time';
import { Axis } from './axis';
import type { Coordinates } from './coordinates';

export interface AxisOptions {
  /** Told of coordinates that do not fit their dimension, and are left out. */
  readonly warn?: (message: string) => void;
  /** Further arrays to take as auxiliary coordinates, besides those in `coordinates` attributes. */
  readonly auxiliary?: readonly string[];
}

/** Coordinates are held in memory. */
const MOST_COORDINATES = 5_000_000;

/** Each dimension's name; `dim_0` and so on where it has none. */
export function dimensionsOf({ dimensionNames }: ZarrArray): string[] {
  return dimensionNames.map((name, axis) => name ?? `dim_${axis}`);
}

/** As CF has it: beside the array, or else in the nearest group above. */
export async function findNearby(from: ZarrNode, name: string): Promise<ZarrArray | undefined> {
  for (const group of from.kind === 'group'
    ? [from.path, ...ancestorsOf(from.path)]
    : ancestorsOf(from.path)) {
    const path = resolvePath(group, name);
    const node = path === null ? null : await loadNode(from.hierarchy, path, from.format);
    if (node?.kind === 'array') return node;
  }
  return undefined;
}

/** An array's attributes, with the units and calendar of its axis if it holds that axis's bounds. */
export async function inheritedAttributes(array: ZarrArray): Promise<JsonObject> {
  const [dimension] = array.dimensionNames;
  const owner =
    array.shape.length === 2 && array.shape[1] === 2 && dimension
      ? await findNearby(array, dimension)
      : undefined;
  if (owner?.attributes.bounds !== array.name) return array.attributes;
  return { units: owner.attributes.units, calendar: owner.attributes.calendar, ...array.attributes };
}

function pairs<T>(items: ArrayLike<T>): [T, T][] {
  return Array.from({ length: items.length / 2 }, (_, at) => [items[2 * at]!, items[2 * at + 1]!]);
}

async function readCoordinates(array: ZarrArray, { warn }: AxisOptions): Promise<Coordinates> {
  const { name, attributes, dtype } = array;
  if (!isRealValued(array)) return { kind: 'character', name, attributes, values: await readLabels(array) };
  let edges = typeof attributes.bounds === 'string' ? await findNearby(array, attributes.bounds) : undefined;
  if (edges && edges.shape.join() !== [array.shape[0], 2].join()) {
    warn?.(`${edges.label} does not hold two bounds for each value of "${name}", and is not used.`);
    edges = undefined;
  }
  const { data } = await array.read();
  if (holdsTimes(array)) {
    const { ns, calendar } = decodeTimes(array, data);
    const bounds =
      edges &&
      pairs(decodeTimes(edges, (await edges.read()).data, { ...attributes, ...edges.attributes }).ns);
    return { kind: 'time', name, attributes, values: ns, bounds, calendar };
  }
  const values = Array.from(decodeNumbers(array, data));
  const { scale, offset } = cfPacking(array);
  const isWhole = /^(u?int|bool)/.test(dtype) && scale === 1 && offset === 0;
  // Numbers that a float64 cannot tell apart are kept as text.
  if (isWhole && values.some((value) => Math.abs(value) > Number.MAX_SAFE_INTEGER)) {
    return { kind: 'character', name, attributes, values: await readLabels(array) };
  }
  const precision = isWhole ? 'integer' : dtype === 'float32' ? dtype : undefined;
  return {
    kind: 'numeric',
    name,
    attributes,
    values,
    bounds: edges && pairs(await readNumbers(edges)),
    precision,
  };
}

const namesIn = (node: ZarrNode | undefined) =>
  typeof node?.attributes.coordinates === 'string'
    ? node.attributes.coordinates.split(/\s+/).filter(Boolean)
    : [];

/** The axis of one of an array's dimensions. */
export async function readAxis(
  array: ZarrArray,
  dimension: number | string,
  options: AxisOptions = {},
): Promise<Axis> {
  const axis = array.axisOf(dimension);
  const [name, length] = [dimensionsOf(array)[axis]!, array.shape[axis]!];
  const read = async (source: ZarrArray | undefined) => {
    if (source?.dimensionNames[0] !== name || source.shape.length !== (isCharacterArray(source) ? 2 : 1))
      return undefined;
    try {
      if (length > MOST_COORDINATES)
        throw new ProblemError(
          'unsupported',
          `${source.label} has more than ${MOST_COORDINATES} coordinates. Select by index.`,
        );
      if (source.shape[0] === length) return await readCoordinates(source, options);
      options.warn?.(
        `${array.label} has ${length} along "${name}", but ${source.name} has ${source.shape[0]!}, and is not used.`,
      );
    } catch (error) {
      if (
        !(error instanceof ProblemError) ||
        !['invalid', 'unsupported'].includes(error.kind) ||
        !options.warn
      )
        throw error;
      options.warn(error.message);
    }
    return undefined;
  };
  const discrete: Coordinates = { kind: 'discrete', name, attributes: {}, first: 0, length };
  if (array.dimensionNames[axis] === null) return new Axis(discrete);
  const own = await findNearby(array, name);
  const names = new Set([...namesIn(array), ...namesIn(own), ...(options.auxiliary ?? [])]);
  const found = await Promise.all([...names].map(async (other) => read(await findNearby(array, other))));
  const auxiliary = new Map(
    found.flatMap((set) => (set && set.name !== name ? [[set.name, set] as const] : [])),
  );
  return new Axis((await read(own)) ?? discrete, [...auxiliary.values()]);
}

export function readAxes(array: ZarrArray, options?: AxisOptions): Promise<Axis[]> {
  return Promise.all(array.shape.map((_, axis) => readAxis(array, axis, options)));
}
