// Small stores for the tests, made through the library.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createGroup, openGroup } from '@/formats/zarr';
import { scratchFolder } from '../support/files';

export const newPath = (name = 'store.zarr') => join(scratchFolder(), name);
export const count = (length, first = 0) => Array.from({ length }, (_, at) => first + at);

export async function put(group, name, values, options) {
  const array = await group.createArray(name, { shape: [values.length], dtype: 'float64', ...options });
  await array.write(null, values);
  return array;
}

export async function valuesOf(path, name) {
  return Array.from((await (await (await openGroup(path)).array(name)).read()).data);
}

/** `power` (time, antenna, frequency) counts up from `first`, stored as int16 in steps of 0.5. */
export async function makeRun({
  format = 3,
  minute = 0,
  first = 0,
  times = 4,
  timeUnit = 'seconds',
  scale = 0.5,
  path = newPath(),
} = {}) {
  const group = await createGroup(path, { format, attributes: { site: 'Summit' } });
  const units = `${timeUnit} since 2024-06-10 12:${String(minute).padStart(2, '0')}:00`;
  await put(
    group,
    'time',
    count(times).map((at) => 10 * at),
    { dtype: 'int64', dimensionNames: ['time'], attributes: { units } },
  );
  await put(group, 'antenna', ['ea07', 'ea01', 'Åsa3'], { dtype: 'string', dimensionNames: ['antenna'] });
  await put(group, 'pol', ['H', 'V', 'V'], { dtype: '<U1', dimensionNames: ['antenna'] });
  await put(group, 'frequency', [0.1, 0.2], {
    dtype: 'float32',
    dimensionNames: ['frequency'],
    attributes: { units: 'GHz' },
  });
  await put(group, 'power', count(6 * times, first), {
    shape: [times, 3, 2],
    chunkShape: [3, 2, 2],
    dtype: 'int16',
    dimensionNames: ['time', 'antenna', 'frequency'],
    attributes: { scale_factor: scale, units: 'K', coordinates: 'pol' },
  });
  await group.consolidate();
  return path;
}

/** Every file's content, to show that a store is unchanged. */
export function contentsOf(folder) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  return Object.fromEntries(
    files.map(({ parentPath, name }) => [
      join(parentPath, name),
      readFileSync(join(parentPath, name), 'base64'),
    ]),
  );
}
