import { toCsv } from '@/api/csv';
import { CHANNELS_PER_SLOT, EMPTY_SLOTS } from './pueo/conventions';
import type { RecordedChannels } from './recording';

/** A map to fill in. It suggests no antenna, since a wrong map gives a believable skymap. */
export function channelMapTemplate({ count, names, pueoOrder }: RecordedChannels): string {
  const note = (index: number) => {
    const slot = Math.floor(index / CHANNELS_PER_SLOT);
    if (pueoOrder !== 'raw') return '';
    return EMPTY_SLOTS.includes(slot)
      ? `slot ${slot} is empty`
      : `slot ${slot} input ${index % CHANNELS_PER_SLOT}`;
  };
  const example = pueoOrder ? ' (100 x ring + sector: 101 to 424)' : ' (as the geometry names it)';
  return toCsv(
    [pueoOrder ? `${pueoOrder}_channel` : 'channel', 'antenna', 'pol', 'note'],
    Array.from({ length: count }, (_, index) => [names?.[index] ?? index, '', '', note(index)]),
    [`Give each channel its antenna${example} and its pol (H or V). Leave unused channels blank.`],
  );
}
