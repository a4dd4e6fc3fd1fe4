import type { EventHeader } from '@/api/events/types';
import type { Entry, RootFile } from '@/formats/root/file';
import { BARE_HEADER, longest, numberIn, orNull, type Recording, type Surroundings } from './recording';
import {
  checkAligned,
  firstEntry,
  type NamedTree,
  numbersIn,
  openTree,
  readEntries,
  readTreeEvents,
  samplesLike,
  waveformsIn,
} from './root-trees';

export const RNOG_TREES = ['combined', 'waveforms', 'wfs', 'wf', 'waveform'];
const HEADER_TREES = ['hdr', 'header', 'hd', 'hds', 'headers'];
const EARLY_RATE_GHZ = 3.2;
const COUNTS = { dtype: 'int16', scale: 2500 / 4095, unit: 'mV' } as const;

const WAVEFORM_LEAVES = {
  event: ['event_number'],
  station: ['station_number'],
  data: ['radiant_data'],
  rateMhz: ['radiant_sampling_rate'],
  readoutDelayNs: ['digitizer_readout_delay_ns'],
};
const TRIGGERS = ['radiant', 'lt', 'surface', 'force', 'pps', 'ext'] as const;
const HEADER_LEAVES = {
  run: ['run_number'],
  event: ['event_number'],
  triggerTime: ['trigger_time'],
  readoutTime: ['readout_time'],
  rf: ['rf_trigger'],
  ...(Object.fromEntries(TRIGGERS.map((name) => [name, [`${name}_trigger`]])) as Record<
    (typeof TRIGGERS)[number],
    string[]
  >),
};

function headerOf(entry: Entry<keyof typeof HEADER_LEAVES>, index: number): EventHeader {
  const fired = (['rf', ...TRIGGERS] as const).filter((name) => entry[name]);
  // The trigger time is infinite until the clock has seen two second marks.
  const time = [entry.triggerTime, entry.readoutTime].map(numberIn).find((at) => at > 0 && at < Infinity);
  return {
    ...BARE_HEADER,
    run: orNull(numberIn(entry.run)),
    event: orNull(numberIn(entry.event)) ?? index,
    time: time ?? null,
    trigger: entry.rf === undefined ? null : fired.join('+') || 'none',
  };
}

async function findHeaders(
  file: RootFile,
  events: NamedTree,
  beside: string | undefined,
  around: Surroundings,
) {
  if (events.tree.has('trigger_time')) return events;
  const own = await file.tree(...HEADER_TREES);
  if (own) return { path: file.path, tree: own };
  if (beside) return openTree(beside, HEADER_TREES, around);
  around.warn(`${file.path} has no headers.root beside it, so its events have no times or triggers.`);
  return events;
}

/** mattak's files: one combined tree, or waveforms and headers apart. */
export async function openRnog(
  file: RootFile,
  events: NamedTree,
  headersPath: string | undefined,
  around: Surroundings,
): Promise<Recording> {
  const headerTree = await findHeaders(file, events, headersPath, around);
  checkAligned(events, headerTree);
  const headers = async (first: number, count: number) =>
    (await readEntries(headerTree, HEADER_LEAVES, first, count)).map((entry, at) =>
      headerOf(entry, first + at),
    );
  const sample = await firstEntry(events, WAVEFORM_LEAVES);
  const waveforms = waveformsIn(sample.data);
  const rateGhz = numberIn(sample.rateMhz) / 1000;
  if (!(rateGhz > 0) && !around.options.sampleRate) {
    around.warn(
      'These RNO-G files state no sampling rate, so 3.2 GS/s was used. For later stations, give --sample-rate 2.4.',
    );
  }
  const source = {
    events,
    leaves: WAVEFORM_LEAVES,
    headers,
    waveforms: (entry: typeof sample) => ({
      waveforms: waveformsIn(entry.data),
      startNs: numbersIn(entry.readoutDelayNs),
      stepNs: numberIn(entry.rateMhz) > 0 ? waveforms.map(() => 1000 / numberIn(entry.rateMhz)) : undefined,
    }),
  };
  return {
    name: file.path,
    format: 'rnog',
    channels: { count: waveforms.length, areIds: true },
    sampling: { count: longest(waveforms), firstNs: 0, stepNs: 1 / (rateGhz > 0 ? rateGhz : EARLY_RATE_GHZ) },
    samples: samplesLike(waveforms, COUNTS, 'V'),
    station: orNull(numberIn(sample.station)) ?? undefined,
    time: (await headers(0, 1))[0]!.time ?? undefined,
    read: (wanted) => readTreeEvents(source, wanted, around),
  };
}
