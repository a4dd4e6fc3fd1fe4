import type { ArrayOptions, JsonObject, ZarrGroup } from '../../zarr';
import { patchObject } from '../../zarr/json';
import { NOT_A_TIME } from '../../zarr/values/data-type';
import { WITHOUT_PACKING } from '../packing';
import { hasTimeUnits, parseTimeUnits, timeUnitsText } from '../time';
import { boundsOf, type Coordinates, type DiscreteCoordinates, type TimeCoordinates } from './coordinates';

interface Encoding {
  readonly dtype: ArrayOptions['dtype'];
  readonly attributes: JsonObject;
  readonly encode: (value: unknown) => unknown;
}

/** Counts in the axis's own unit and from its own origin, or in a finer unit if that would not be exact. */
function timeEncoding({ name, attributes, values, bounds = [], calendar }: TimeCoordinates): Encoding {
  const own = hasTimeUnits(attributes)
    ? parseTimeUnits({ ...attributes, calendar: calendar.name }, name)
    : undefined;
  const originNs = own?.originNs ?? 0n;
  const times = [...values, ...bounds.flat()];
  const isExact = (unitNs: bigint) =>
    times.every((time) => time === null || (time - originNs) % unitNs === 0n);
  const unitNs = [...(own ? [own.unitNs] : []), 10n ** 9n, 10n ** 6n, 1000n].find(isExact) ?? 1n;
  const units = unitNs === own?.unitNs ? attributes.units : timeUnitsText({ unitNs, originNs, calendar });
  return {
    dtype: 'int64',
    attributes: { units, calendar: calendar.name },
    encode: (time) => (time === null ? NOT_A_TIME : ((time as bigint) - originNs) / unitNs),
  };
}

function encodingOf(set: Exclude<Coordinates, DiscreteCoordinates>): Encoding {
  if (set.kind === 'time') return timeEncoding(set);
  const plain = { attributes: {}, encode: (value: unknown) => value };
  if (set.kind === 'character') return { ...plain, dtype: 'string' };
  const isWhole =
    set.precision === 'integer' && [...set.values, ...(set.bounds?.flat() ?? [])].every(Number.isInteger);
  return { ...plain, dtype: isWhole ? 'int64' : set.precision === 'float32' ? 'float32' : 'float64' };
}

/** A discrete axis has no array of its own. */
export async function writeAxis(
  group: ZarrGroup,
  sets: readonly [Coordinates, ...Coordinates[]],
): Promise<void> {
  const [{ name: dimension }, ...auxiliary] = sets;
  for (const set of sets) {
    if (set.kind === 'discrete') continue;
    const { dtype, attributes: encoded, encode } = encodingOf(set);
    const [{ name, values }, bounds] = [set, boundsOf(set)];
    const attributes = patchObject(set.attributes, {
      ...WITHOUT_PACKING,
      ...encoded,
      bounds: bounds && `${name}_bnds`,
      coordinates: (set === sets[0] && auxiliary.map((other) => other.name).join(' ')) || undefined,
    });
    const array = await group.createArray(name, {
      shape: [values.length],
      dtype,
      dimensionNames: [dimension],
      attributes,
    });
    await array.write(null, values.map(encode));
    if (!bounds) continue;
    const edges = await group.createArray(`${name}_bnds`, {
      shape: [bounds.length, 2],
      dtype,
      dimensionNames: [dimension, 'bnds'],
      attributes: encoded,
    });
    await edges.write(null, bounds.flat().map(encode));
  }
}
