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

/** In the order in which each status first appears. */
export function groupedByStatus<Item extends { readonly status: string }>(
  items: readonly Item[],
): [Item['status'], Item[]][] {
  const statuses = new Set(items.map(({ status }) => status));
  return [...statuses].map((status) => [status, items.filter((item) => item.status === status)]);
}
