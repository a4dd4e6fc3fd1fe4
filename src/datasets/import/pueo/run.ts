import { basename } from 'node:path';
import { PUEO_SAMPLING } from '@/science/geometry/pueo';
import { longest, type Recording, type Surroundings } from '../recording';
import {
  firstEntry,
  type NamedTree,
  numbersIn,
  readTreeEvents,
  samplesLike,
  waveformsIn,
} from '../root-trees';
import { PUEO_COUNTS } from './conventions';
import type { RunFiles } from './run-files';
import { openRunHeaders } from './run-headers';

/** A pueoEvent run: `volts` where the file has them, and otherwise the counts in `data`. */
export async function openPueoRun(
  events: NamedTree,
  files: RunFiles,
  around: Surroundings,
): Promise<Recording> {
  const hasVolts = events.tree.has('volts');
  const leaves = {
    event: ['eventNumber'],
    data: [hasVolts ? 'volts' : 'data'],
    startNs: ['t0'],
    stepNs: ['dt'],
  };
  const sample = await firstEntry(events, leaves);
  const waveforms = waveformsIn(sample.data);
  const steps = Array.from(numbersIn(sample.stepNs) ?? []);
  const stepNs = steps.find((step, channel) => step > 0 && waveforms[channel]) ?? PUEO_SAMPLING.stepNs;
  const source = {
    events,
    leaves,
    headers: await openRunHeaders(files, events, around),
    waveforms: (entry: typeof sample) => ({
      waveforms: waveformsIn(entry.data),
      startNs: numbersIn(entry.startNs),
      stepNs: numbersIn(entry.stepNs),
    }),
  };
  // Converted flight data hold millivolts, despite the leaf's name.
  const unit = basename(events.path).startsWith('Simulated') ? 'V' : 'mV';
  return {
    name: events.path,
    format: 'pueo-run',
    channels: { count: waveforms.length, pueoOrder: hasVolts ? 'volts' : 'raw' },
    sampling: { count: longest(waveforms), firstNs: 0, stepNs },
    samples: hasVolts ? { dtype: 'float32', unit } : samplesLike(waveforms, PUEO_COUNTS, null),
    read: (wanted) => readTreeEvents(source, wanted, around),
  };
}
