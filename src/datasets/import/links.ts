import type { Channel } from '@/api/events/types';
import { ProblemError } from '@/api/problem';
import { labelKey } from '@/formats/table';
import { listed } from '@/api/words';
import type { Link } from './channel-map';
import type { Recording } from './recording';

/** "ch3", "Channel 03" and "3" are one channel. */
export const channelKey = (name: string): string =>
  labelKey(name.replace(/^(ch|chan|channel)[ _-]?(?=\d)/i, ''));

/** Without a channel map: by name or number where those are the geometry's labels, and else in order. */
export function linksWithoutMap(
  { name, channels }: Recording,
  geometry: readonly Channel[],
  warn: (message: string) => void,
): Link[] {
  if (channels.pueoOrder) {
    throw new ProblemError(
      'usage',
      `${name} needs a channel map: PUEO's is not public, and a wrong one gives a believable wrong skymap. ` +
        'Give yours with --channel-map, or write one to fill in with --channel-map-template.',
    );
  }
  const names = channels.names ?? Array.from({ length: channels.count }, (_, index) => String(index));
  const indexOf = new Map(names.map((one, index) => [channelKey(one), index]));
  if (indexOf.size < names.length) {
    throw new ProblemError('invalid', `${name} has two channels of one name. Give each its own.`);
  }
  const all = geometry.map((channel, geometryIndex) => ({
    channel,
    geometryIndex,
    recorded: indexOf.get(channelKey(channel.label)) ?? -1,
  }));
  const named = all.filter(({ recorded }) => recorded >= 0);
  const isNamed = channels.names !== undefined || channels.areIds === true;
  if (named.length === geometry.length && geometry.length === channels.count) return named;
  if (isNamed && named.length > 0) {
    const unplaced = names.filter((_, index) => !named.some(({ recorded }) => recorded === index));
    const unrecorded = all.filter(({ recorded }) => recorded < 0).map(({ channel }) => channel.label);
    if (unplaced.length > 0 && unrecorded.length > 0 && geometry.length === channels.count) {
      throw new ProblemError(
        'invalid',
        `${name} has the channels ${listed(unplaced)} where the geometry has ${listed(unrecorded)}. Label both alike, or give --channel-map.`,
      );
    }
    if (unplaced.length > 0)
      warn(`The geometry has no row for the channels ${listed(unplaced)}, so they were left out.`);
    if (unrecorded.length > 0)
      warn(`The files have no waveforms for the geometry's channels ${listed(unrecorded)}.`);
    return named;
  }
  if (geometry.length !== channels.count) {
    const remedy = isNamed
      ? 'Label both alike, or give --channel-map.'
      : 'Give --channel-map, or --axes if the axes are in another order.';
    throw new ProblemError(
      'invalid',
      `${name} has ${channels.count} channels and the geometry ${geometry.length}, with other labels. ${remedy}`,
    );
  }
  warn("The recorded channels do not bear the geometry's labels, so they were matched to its rows in order.");
  return all.map((link) => ({ ...link, recorded: link.geometryIndex }));
}
