import { flagOf, type Options } from '../options';
import type { LeftOutChannel } from '../pointing/types';
import { listed } from '../words';
import { STATUSES } from './row';
import type { Statistics, StatusCounts } from './types';

export const formatCount = (count: number): string => count.toLocaleString('en-GB');

/** "412 of 2,048 results". */
export const resultsOf = (some: number, all: number): string =>
  `${formatCount(some)} of ${formatCount(all)} result${all === 1 ? '' : 's'}`;

/** "412 detected, 3 no pulse". */
export function describeCounts(counts: StatusCounts): string {
  const present = STATUSES.filter((status) => counts[status] > 0);
  return present.map((status) => `${formatCount(counts[status])} ${status}`).join(', ');
}

export function describeLeftOut(leftOut: readonly LeftOutChannel[]): string {
  return listed(leftOut.map(({ channel, reason }) => `${channel} (${reason})`));
}

export function describeResidual({ median, p68, p95 }: NonNullable<Statistics['residual']>): string {
  const degrees = (angle: number) => `${Number(angle.toPrecision(3))}°`;
  return `median ${degrees(median)}, 68 % within ${degrees(p68)}, 95 % within ${degrees(p95)}`;
}

/** The flags that give these values again. */
export function flagsOf(declared: Options, values: Readonly<Record<string, unknown>>): string[] {
  return Object.entries(declared).flatMap(([name, { type, default: preset }]) => {
    const [flag, set] = [flagOf(name), values[name]];
    if (set === undefined || set === preset || (Array.isArray(set) && set.length === 0)) return [];
    if (type.control === 'switch') return [set ? flag : flag.replace('--', '--no-')];
    return [`${flag}=${type.write(set)}`];
  });
}
