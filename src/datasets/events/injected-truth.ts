import type { Channel } from '@/api/events/types';
import type { ZarrGroup } from '@/formats/zarr';
import { writePositions, writeVariable } from './write-instrument';

/** What a simulation knows and its analysis must not: the array as it really is, and the wrong labels. */
export async function writeInjectedTruth(
  group: ZarrGroup,
  channels: readonly Channel[],
  mislabelled: readonly boolean[],
): Promise<void> {
  await writePositions(group, 'true_position', channels);
  await writeVariable(
    group,
    'true_delay',
    ['channel'],
    channels.map(({ delayNs }) => delayNs),
    { attributes: { units: 'ns' } },
  );
  await writeVariable(group, 'mislabelled', ['event'], mislabelled.map(Number), { whole: true });
}
