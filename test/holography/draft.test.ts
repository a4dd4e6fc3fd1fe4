import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readRawArrays, writeRawArrays } from '@/datasets/astrohack/draft';
import { openArray } from '@/formats/zarr';
import { scratchFolder } from '../support/files';

it('writes an array whose last chunk is not full, for the Zarr layer and for reading back', async () => {
  const [folder, dimensions] = [scratchFolder(), { time: 300_001, lm: 2 }];
  const values = new Float64Array(2 * dimensions.time).map((_, at) => at + 1);
  const back = new Float64Array(values.length);
  writeRawArrays(folder, { LM: { dimensions, values } });
  readRawArrays(folder, { LM: { dimensions, values: back } });
  const array = await openArray(join(folder, 'LM'));
  expect(array.chunkShape).toEqual([150_001, 2]);
  for (const found of [back, (await array.read(null)).data])
    expect(values.findIndex((value, at) => found[at] !== value)).toBe(-1);
});
