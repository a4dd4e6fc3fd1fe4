import type { ChannelVerdict, PulseVerdict } from './types';

/** Each completes "The channel ...". */
export const CHANNEL_REASONS: Readonly<Record<ChannelVerdict, string>> = {
  fitted: 'is fitted',
  fixed: 'is held fixed',
  unselected: 'was not selected',
  excluded: 'was excluded',
  unused: 'is in no usable pair',
  'too-few-pulses': 'timed too few pulses',
  inconsistent: 'has timings that no position and delay explain',
  dead: 'is dead',
  saturated: 'is saturated',
  'no-data': 'has no data',
  inverted: 'has the opposite polarity to the others',
  'no-pulse': 'shows no pulse where the others do',
};

/** Each completes "The event ...". */
export const PULSE_REASONS: Readonly<Record<PulseVerdict, string>> = {
  used: 'is used',
  'no-pulse': 'has no pulse in the antennas that face its source',
  'wrong-source': 'does not come from its stated source',
  damaged: 'cannot be read',
  unused: 'has no two timings left to compare',
  excluded: 'was excluded',
};

/** The labels of the items of each verdict, in the order of first appearance. */
export function labelsByVerdict<Verdict>(
  items: readonly { readonly label: string; readonly verdict: Verdict }[],
): [Verdict, string[]][] {
  const groups = new Map<Verdict, string[]>();
  for (const { label, verdict } of items) {
    if (!groups.has(verdict)) groups.set(verdict, []);
    groups.get(verdict)!.push(label);
  }
  return [...groups];
}
