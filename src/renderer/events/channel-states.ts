import type { EventFrame } from '@/api/events/frame';
import type { Channel } from '@/api/events/types';
import type { ChannelFault } from '@/api/pointing/types';
import { polarisationsOf } from '@/science/geometry/pairs';
import type { PlotTheme } from '../plots';

export const FAULT_WORDS: Record<ChannelFault, string> = {
  'no-data': 'no data',
  dead: 'dead',
  saturated: 'saturated',
};

export const UNSELECTED = 'not used';

/** By channel index, why a channel takes no part: a fault, or the options. */
export function faultsOf({ channels, selected, results }: EventFrame): Map<number, string> {
  const chosen = new Set(selected);
  const leftOut = results.flatMap((result) => result.leftOut);
  const reasons = new Map(leftOut.map(({ channel, reason }) => [channel, FAULT_WORDS[reason]]));
  const faults = new Map<number, string>();
  channels.forEach(({ label }, index) => {
    const fault = chosen.has(index) ? reasons.get(label) : UNSELECTED;
    if (fault !== undefined) faults.set(index, fault);
  });
  return faults;
}

/** The indices of the selected channels of the polarisation that is mapped. */
export const mappedChannels = ({ channels, selected, results }: EventFrame): number[] =>
  selected.filter((channel) => channels[channel]!.pol === results[0].pol);

/** The indices of the channels in the coherent sums. */
export function summedChannels({ channels, beam }: EventFrame): Set<number> {
  const labels = new Set(beam.value?.sums.flatMap((sum) => sum.channels));
  return new Set(channels.flatMap(({ label }, index) => (labels.has(label) ? [index] : [])));
}

/** Each polarisation has one colour in every panel. None is the orange of the selection. */
export function polColours(channels: readonly Channel[], theme: PlotTheme): (pol: string | null) => string {
  const pols = polarisationsOf(channels).reverse();
  const colours = [0, 2, 4, 3, 5].map((at) => theme.series[at]!);
  return (pol) => colours[Math.max(pols.indexOf(pol), 0) % colours.length]!;
}
