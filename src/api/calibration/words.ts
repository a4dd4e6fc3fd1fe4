import { counted, listed } from '../words';
import type { CalibrationReport } from './report';
import type { Axis, ChannelVerdict, PulseVerdict } from './types';

export const CHANNEL_REASONS: Readonly<Record<ChannelVerdict, string>> = {
  fitted: 'fitted',
  fixed: 'held fixed',
  unselected: 'not selected',
  excluded: 'excluded',
  unused: 'in no usable pair',
  'too-few-pulses': 'too few pulses',
  inconsistent: 'no position and delay explain its timings',
  dead: 'dead',
  saturated: 'saturated',
  'no-data': 'no data',
  inverted: 'polarity opposite to the others',
  'no-pulse': 'no pulse where the others have one',
};

export const PULSE_REASONS: Readonly<Record<PulseVerdict, string>> = {
  used: 'used',
  'no-pulse': 'no pulse in the antennas that face the source',
  'wrong-source': 'not from the stated source',
  damaged: 'cannot be read',
  unused: 'no two timings left to compare',
  excluded: 'excluded',
};

const MILLIMETRES = { unit: 'mm', factor: 1000, decimals: 1 };

/** How corrections are shown. */
export const DISPLAY: Readonly<Record<Axis, typeof MILLIMETRES>> = {
  rho: MILLIMETRES,
  phi: MILLIMETRES,
  z: MILLIMETRES,
  delay: { unit: 'ns', factor: 1, decimals: 3 },
};

function linesOf<Item extends { readonly status: string }>(
  items: readonly Item[],
  noun: string,
  nameOf: (item: Item) => string,
  reasonOf: (status: Item['status']) => string,
): string[] {
  return [...new Set(items.map(({ status }) => status))].map((status) => {
    const names = items.filter((item) => item.status === status).map(nameOf);
    return `Left out, ${counted(names.length, noun)} (${reasonOf(status)}): ${listed(names)}.`;
  });
}

/** A sentence for each reason that anything was left out. */
export function rejectionsOf({ rejected: { channels, events, timings } }: CalibrationReport): string[] {
  return [
    ...linesOf(
      channels,
      'channel',
      ({ channel }) => channel,
      (status) => CHANNEL_REASONS[status],
    ),
    ...linesOf(
      events,
      'event',
      ({ event }) => event,
      (status) => PULSE_REASONS[status],
    ),
    ...linesOf(
      timings,
      'timing',
      ({ event, channel, reference }) => `${[channel, reference ?? []].flat().join('-')} in ${event}`,
      (status) => status.replace('-', ' '),
    ),
  ];
}
