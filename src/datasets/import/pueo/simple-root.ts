import type { EventHeader } from '@/api/events/types';
import { DIGITISER_CHANNELS } from '@/formats/packets/payloads';
import type { Entry } from '@/formats/root/file';
import { PUEO_SAMPLING } from '@/science/geometry/pueo';
import { BARE_HEADER, longest, numberIn, orNull, type Recording, type Surroundings } from '../recording';
import {
  firstEntry,
  type NamedTree,
  numbersIn,
  readEntries,
  readTreeEvents,
  samplesLike,
  waveformsIn,
} from '../root-trees';
import { PUEO_COUNTS, triggerOfFlags, triggerTime } from './conventions';

const WAVEFORM_LEAVES = { event: ['event'], ids: ['channel_id'], lengths: ['wf_length'], data: ['wfs'] };
const HEADER_LEAVES = {
  run: ['run'],
  event: ['event'],
  second: ['event_second'],
  ticks: ['event_time'],
  mark: ['last_pps'],
  markBefore: ['llast_pps'],
  l2Mask: ['L2_mask'],
  software: ['soft_trigger'],
  pps: ['pps_trigger'],
  external: ['ext_trigger'],
};

function headerOf(entry: Entry<keyof typeof HEADER_LEAVES>, index: number): EventHeader {
  const of = (key: keyof typeof HEADER_LEAVES) => numberIn(entry[key]);
  return {
    ...BARE_HEADER,
    run: orNull(of('run')),
    event: orNull(of('event')) ?? index,
    time: of('second') > 0 ? triggerTime(of('second'), [of('ticks'), of('mark'), of('markBefore')]) : null,
    trigger: triggerOfFlags({
      l2Mask: of('l2Mask'),
      software: of('software'),
      pps: of('pps'),
      external: of('external'),
    }),
  };
}

/** Typed arrays keep their type. */
const cut = (samples: ArrayLike<number>, from: number, to: number) => (samples as number[]).slice(from, to);

/** Waveforms in one list lie back to back, as in the packets, or else in rows of one width. */
function rowsOf(
  flat: ArrayLike<number>,
  count: number,
  lengths: ArrayLike<number> = [],
): ArrayLike<number>[] {
  const isPacked = Array.from(lengths).reduce((sum, length) => sum + length, 0) === flat.length;
  if (!isPacked && flat.length % count !== 0) return [];
  let end = 0;
  return Array.from({ length: count }, (_, row) =>
    cut(flat, end, (end += isPacked ? lengths[row]! : flat.length / count)),
  );
}

/** A row belongs to the channel that `channel_id` names, and is as long as `wf_length` says. */
function waveformsOf(entry: Entry<keyof typeof WAVEFORM_LEAVES>) {
  const [ids, lengths] = [numbersIn(entry.ids) ?? [], numbersIn(entry.lengths)];
  const flat = numbersIn(entry.data);
  const rows = typeof flat?.[0] === 'number' ? rowsOf(flat, ids.length, lengths) : waveformsIn(entry.data);
  const waveforms: (ArrayLike<number> | undefined)[] = [];
  rows.forEach((samples, row) => {
    // The id is a byte, which a tree may hold as signed.
    const [channel, length] = [ids[row]! & 0xff, lengths?.[row] ?? Infinity];
    if (!samples || length === 0 || channel >= DIGITISER_CHANNELS) return;
    waveforms[channel] ??= length < samples.length ? cut(samples, 0, length) : samples;
  });
  return { waveforms };
}

/** The flight's "simple ROOT" files: the fields of the raw packets as plain branches. */
export async function openSimpleRoot(events: NamedTree, around: Surroundings): Promise<Recording> {
  const { waveforms } = waveformsOf(await firstEntry(events, WAVEFORM_LEAVES));
  const headers = async (first: number, count: number) =>
    (await readEntries(events, HEADER_LEAVES, first, count)).map((entry, at) => headerOf(entry, first + at));
  return {
    name: events.path,
    format: 'pueo-simple',
    channels: { count: DIGITISER_CHANNELS, pueoOrder: 'raw' },
    sampling: { ...PUEO_SAMPLING, count: longest(waveforms) },
    samples: samplesLike(waveforms, PUEO_COUNTS, null),
    read: (wanted) =>
      readTreeEvents({ events, leaves: WAVEFORM_LEAVES, headers, waveforms: waveformsOf }, wanted, around),
  };
}
