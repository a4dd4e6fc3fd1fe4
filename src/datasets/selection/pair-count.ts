import type { Channel } from '@/api/events/types';
import { ProblemError } from '@/api/problem';
import { arePaired, defaultPairSeparationDeg } from '@/science/geometry/pairs';

/** A pair takes some 200 bytes of every worker. PUEO has 1,824. */
const MOST_PAIRS = 1e6;

/** Refuses too many pairs before any list of them is made. */
export function checkPairCount(
  location: string,
  channels: readonly Channel[],
  selected: readonly number[],
  maxSeparationDeg = defaultPairSeparationDeg(channels),
): void {
  if ((selected.length * (selected.length - 1)) / 2 <= MOST_PAIRS) return;
  const chosen = selected.map((at) => channels[at]!);
  let count = 0;
  for (const [at, first] of chosen.entries()) {
    for (const second of chosen.slice(at + 1)) count += Number(arePaired(first, second, maxSeparationDeg));
    if (count <= MOST_PAIRS) continue;
    throw new ProblemError(
      'too-large',
      `The ${chosen.length} selected channels of ${location} form more pairs than the limit of ${MOST_PAIRS / 1e6} million. ` +
        'Select fewer, narrow --max-pair-separation, or give the channels an "azimuth" or a "subarray".',
    );
  }
}
