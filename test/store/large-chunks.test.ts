import { join } from 'node:path';
import { expect, it } from 'vitest';
import { createEventReader } from '@/datasets/events/event-reader';
import { createArray } from '@/formats/zarr';
import { scratchFolder } from '../support/files';

// 16 MiB an event, so that five do not fit in what a reader keeps.
const SIZES = { event: 7, channel: 2, sample: 2 ** 21, xyz: 3 };
const DIMENSIONS = ['event', 'channel', 'sample'];

it('reads events from chunks too large to keep, in any order and at once', async () => {
  const array = await createArray(join(scratchFolder(), 'waveform'), {
    dtype: 'int32',
    shape: [SIZES.event, SIZES.channel, SIZES.sample],
    chunkShape: [5, 1, SIZES.sample],
    dimensionNames: DIMENSIONS,
  });
  const markOf = (event, channel) => 1 + 10 * event + channel;
  const isAbsent = (event, channel) => event >= 5 && channel === 1;
  await array.write(
    [{ stop: 5 }, null, -1],
    Array.from({ length: 10 }, (_, at) => markOf(at >> 1, at % 2)),
  );
  await array.write([{ start: 5 }, 0, -1], [markOf(5, 0), markOf(6, 0)]);

  const read = createEventReader(array, DIMENSIONS, SIZES, { absentIsNaN: true });
  async function check(event) {
    const samples = new Float32Array(SIZES.channel * SIZES.sample);
    await read(event, samples);
    expect([samples[SIZES.sample - 1], samples.at(-1)]).toEqual(
      [0, 1].map((channel) => (isAbsent(event, channel) ? NaN : markOf(event, channel))),
    );
  }
  for (const event of [0, 2, 3, 4, 6, 5, 1]) await check(event);
  await Promise.all([4, 0, 1].map(check));
});
