import { isDeepStrictEqual } from 'node:util';
import { ProblemError } from '@/api/problem';
import type { SelectedEvents } from '@/api/scan/types';
import { EVENTS_VERSION } from '@/datasets/events/format';
import { type EventsDataset, openEvents } from '@/datasets/events/open';
import { createEventsWriter } from '@/datasets/events/writer';
import { stampOf } from '@/datasets/locations';
import { type StoreOutput, writeStore } from '@/datasets/output';
import { provenance } from '@/datasets/provenance';
import { existing } from '@/datasets/scan/origins';
import { batchesOf } from '../batches';
import type { Context } from '../handler';
import { type Selected, selectedEvents } from './selection';

const SAMPLES_PER_BATCH = 1e6;

/** Copies the selected events, whole and in their first order, into one new store. Gives their number. */
export async function saveEvents(selected: Selected, target: Omit<StoreOutput, 'kind'>, context: Context) {
  const inputs = await selectedEvents(selected, context);
  const { instrument, unit } = await commonLayout(inputs, selected.path);
  const size = Math.ceil(SAMPLES_PER_BATCH / (instrument.channels.length * instrument.sampling.count));
  async function* batches() {
    for (const { path, indices } of inputs) {
      const stamp = await stampOf(path);
      for (const batch of batchesOf(indices, size)) yield { path, stamp, indices: batch };
    }
  }
  const total = inputs.reduce((sum, { indices }) => sum + indices.length, 0);
  // The guard against overlap knows every file; the record names only what was read.
  const output: StoreOutput = { ...target, kind: 'events' };
  const sources = [...inputs.map(({ path }) => path), selected.path];
  await writeStore({ ...output, inputs: await existing(target.inputs) }, async (folder) => {
    const attributes = provenance({ ...output, inputs: sources }, EVENTS_VERSION);
    const writer = await createEventsWriter(folder, { instrument, unit, dtype: 'float32', attributes });
    let done = 0;
    for await (const events of context.pool.map('scan.readEvents', batches(), context)) {
      for (const event of events) await writer.append(event);
      context.progress({ done: (done += events.length), total, unit: 'events' });
    }
    await writer.finish();
  });
  return total;
}

async function commonLayout(inputs: readonly SelectedEvents[], scan: string): Promise<EventsDataset> {
  const [first, ...others] = inputs;
  if (!first) throw new ProblemError('not-found', `The selection leaves no event of ${scan}. Widen it.`);
  const model = await openEvents(first.path);
  for (const { path } of others) {
    const { instrument, unit } = await openEvents(path);
    if (isDeepStrictEqual([instrument, unit], [model.instrument, model.unit])) continue;
    throw new ProblemError(
      'invalid',
      `${path} and ${first.path} differ in their channels, sampling or unit, so their events cannot share ` +
        'a store. Select one dataset at a time.',
    );
  }
  return model;
}
