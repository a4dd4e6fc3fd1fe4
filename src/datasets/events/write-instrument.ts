import type { Channel, Instrument } from '@/api/events/types';
import type { JsonObject, ZarrGroup } from '@/formats/zarr';

interface VariableOptions {
  /** The sizes of the dimensions after the first. */
  readonly innerSizes?: readonly number[];
  readonly attributes?: JsonObject;
  /** Store the numbers as integers, if they all are. */
  readonly whole?: boolean;
}

/** Writes a small array of numbers or text at once. */
export async function writeVariable(
  group: ZarrGroup,
  name: string,
  dimensionNames: readonly string[],
  values: readonly number[] | readonly string[] | Float64Array,
  { innerSizes = [], attributes = {}, whole = false }: VariableOptions = {},
): Promise<void> {
  const rows = innerSizes.reduce((count, size) => count / size, values.length);
  const shape = dimensionNames.length === 0 ? [] : [rows, ...innerSizes];
  const numberType = whole && [...values].every(Number.isInteger) ? 'int64' : 'float64';
  const dtype = typeof values[0] === 'string' ? 'string' : numberType;
  const array = await group.createArray(name, { shape, dtype, dimensionNames, attributes });
  await array.write(null, values);
}

export function writePositions(group: ZarrGroup, name: string, channels: readonly Channel[]): Promise<void> {
  const values = channels.flatMap(({ positionM }) => positionM);
  return writeVariable(group, name, ['channel', 'xyz'], values, {
    innerSizes: [3],
    attributes: { units: 'm' },
  });
}

/** The arrays that describe the channels and the sampling. One that no channel fills is left out. */
export async function writeInstrument(group: ZarrGroup, { channels, sampling }: Instrument): Promise<void> {
  const timesNs = Array.from({ length: sampling.count }, (_, at) => sampling.firstNs + at * sampling.stepNs);
  await writeVariable(group, 'sample', ['sample'], timesNs, { attributes: { units: 'ns' } });
  await writeVariable(group, 'xyz', ['xyz'], ['x', 'y', 'z']);
  await writePositions(group, 'position', channels);

  const texts = {
    channel: 'label',
    antenna: 'antenna',
    pol: 'pol',
    ring: 'ring',
    subarray: 'subarray',
  } as const;
  for (const [name, field] of Object.entries(texts)) {
    if (channels.every((channel) => channel[field] === null)) continue;
    await writeVariable(
      group,
      name,
      ['channel'],
      channels.map((channel) => channel[field] ?? ''),
    );
  }
  const numbers = [
    ['delay', 'delayNs', { units: 'ns' }],
    ['azimuth', 'azimuthDeg', { units: 'degree' }],
    ['elevation', 'elevationDeg', { units: 'degree' }],
    ['sector', 'sector', {}],
  ] as const;
  for (const [name, field, attributes] of numbers) {
    if (channels.every((channel) => channel[field] === null)) continue;
    await writeVariable(
      group,
      name,
      ['channel'],
      channels.map((channel) => channel[field] ?? NaN),
      { attributes, whole: name === 'sector' },
    );
  }
}
