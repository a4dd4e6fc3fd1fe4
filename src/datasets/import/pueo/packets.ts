import { stat } from 'node:fs/promises';
import type { EventHeader } from '@/api/events/types';
import { ByteReader } from '@/formats/bytes/reader';
import { unpackedPieces } from '@/formats/bytes/unpack';
import { type Loss, PACKET_TYPES, readPackets } from '@/formats/packets/framing';
import {
  DIGITISER_CHANNELS,
  readAttitudePacket,
  readWaveformPacket,
  type WaveformPacket,
} from '@/formats/packets/payloads';
import { PUEO_SAMPLING } from '@/science/geometry/pueo';
import {
  BARE_HEADER,
  longest,
  type Reading,
  type RecordedEvent,
  type Recording,
  type Surroundings,
  type Wanted,
} from '../recording';
import { attitudeAt, attitudeOf, type Fix } from './attitude';
import { PUEO_COUNTS, triggerOfFlags, triggerTime } from './conventions';

/** Events wait for the attitude packet that follows them, but no more than this many. */
const MOST_HELD = 16;
const FIXES_KEPT = 64;

function describeLoss(path: string, { cause, offset, bytes }: Loss, last: EventHeader | undefined): string {
  const place = `at byte ${offset}${last ? `, after event ${last.event}` : ''}`;
  if (cause === 'cut')
    return `${path} is cut short ${place}: the ${bytes} bytes of its last packet were lost.`;
  const fault = cause === 'checksum' ? 'a packet fails its checksum' : 'there is no packet header';
  return `${path}: ${fault} ${place}. ${bytes} bytes were left out.`;
}

function headerOf({ run, event, second, ticks, triggerWord: word }: WaveformPacket): EventHeader {
  const trigger =
    word === null
      ? null
      : triggerOfFlags({
          l2Mask: word & 0xffffff,
          software: word & (1 << 24),
          pps: word & (1 << 25),
          external: word & (1 << 26),
        });
  return { ...BARE_HEADER, run, event, time: second > 0 ? triggerTime(second, ticks) : null, trigger };
}

type Item = { readonly event: RecordedEvent } | { readonly fix: Fix };

/** The events and fixes of a file. Single-waveform packets of one event are put together. */
async function* itemsIn(
  path: string,
  damaged: (message: string) => void,
  onRead: (bytes: number) => void,
): AsyncGenerator<Item> {
  const onFault = () => damaged(`${path}: its compression is cut or corrupt, so what follows was lost.`);
  const reader = new ByteReader(unpackedPieces(path, { onRead, onFault }));
  let last: EventHeader | undefined;
  let gathered: WaveformPacket | undefined;
  const eventOf = (packet: WaveformPacket) => ({
    event: { header: headerOf(packet), waveforms: packet.waveforms },
  });
  for await (const packet of readPackets(reader, (loss) => damaged(describeLoss(path, loss, last)))) {
    if (packet.type === PACKET_TYPES.attitude) {
      const fix = readAttitudePacket(packet);
      if (fix && attitudeOf(fix.values)) yield { fix };
    }
    if (packet.type !== PACKET_TYPES.event && packet.type !== PACKET_TYPES.waveform) continue;
    const read = readWaveformPacket(packet);
    if (typeof read === 'string') {
      damaged(`${path}: the packet that ends at byte ${reader.position} was left out, because ${read}.`);
      continue;
    }
    last = headerOf(read);
    const isSingle = packet.type === PACKET_TYPES.waveform;
    if (isSingle && gathered?.event === read.event && gathered.run === read.run) {
      Object.assign(gathered.waveforms, read.waveforms);
      continue;
    }
    if (gathered) yield eventOf(gathered);
    gathered = isSingle ? read : undefined;
    if (!isSingle) yield eventOf(read);
  }
  if (gathered) yield eventOf(gathered);
}

async function* withAttitude(items: AsyncIterable<Item>): AsyncGenerator<RecordedEvent> {
  const held: RecordedEvent[] = [];
  let fixes: Fix[] = [];
  const release = () => {
    const { header, waveforms } = held.shift()!;
    return { header: { ...header, attitude: attitudeAt(fixes, header.time) }, waveforms };
  };
  const isSettled = ({ header: { time } }: RecordedEvent) =>
    time === null || time <= (fixes.at(-1)?.time ?? 0);
  for await (const item of items) {
    if ('event' in item) held.push(item.event);
    else fixes = [...fixes.slice(-FIXES_KEPT), item.fix].sort((a, b) => a.time - b.time);
    while (held[0] && (held.length > MOST_HELD || isSettled(held[0]))) yield release();
  }
  while (held.length > 0) yield release();
}

export async function openPackets(path: string, { damaged, own }: Surroundings): Promise<Recording | null> {
  const { size } = await stat(path);
  let readBytes = 0;
  const events = withAttitude(itemsIn(path, damaged, (bytes) => (readBytes = bytes)));
  own({ close: () => events.return(undefined) });
  const first = await events.next();
  if (first.done) return null;
  const count = longest(first.value.waveforms);
  return {
    name: path,
    format: 'pueo-packets',
    channels: { count: DIGITISER_CHANNELS, pueoOrder: 'raw' },
    sampling: { ...PUEO_SAMPLING, count: count || PUEO_SAMPLING.count },
    samples: PUEO_COUNTS,
    async *read(wanted: Wanted): AsyncGenerator<Reading> {
      for (let next: IteratorResult<RecordedEvent> = first; !next.done; next = await events.next()) {
        yield { event: wanted(next.value.header) ? next.value : null, fraction: readBytes / size };
      }
    },
  };
}
