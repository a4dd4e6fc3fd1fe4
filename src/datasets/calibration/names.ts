import type { Pulse } from '@/api/calibration/types';
import type { Channel } from '@/api/events/types';
import { ProblemError } from '@/api/problem';
import { listed } from '@/api/words';
import { labelKey } from '@/formats/table';

/** The channels of some antennas. A channel's own label names just that channel. */
export function channelsNamed(
  subject: string,
  channels: readonly Channel[],
  names: readonly string[] = [],
): Set<number> {
  const matching = (field: 'antenna' | 'label', name: string) =>
    [...channels.keys()].filter((at) => labelKey(channels[at]![field]) === labelKey(name));
  return new Set(
    names.flatMap((name) => {
      const found = [matching('label', name), matching('antenna', name)].find(({ length }) => length > 0);
      if (found) return found;
      const antennas = listed([...new Set(channels.map(({ antenna }) => antenna))]);
      throw new ProblemError(
        'usage',
        `${subject} has no antenna or channel ${name}. Its antennas are ${antennas}.`,
      );
    }),
  );
}

/** An event may be named without its run, where only one run has it. */
export function pulsesNamed(
  subject: string,
  pulses: readonly Pulse[],
  names: readonly string[] = [],
): Set<number> {
  const byLabel = new Map(pulses.map(({ label }, at) => [labelKey(label), at]));
  return new Set(
    names.map((name) => {
      const exact = byLabel.get(labelKey(name));
      const found =
        exact === undefined
          ? [...pulses.keys()].filter((at) => pulses[at]!.label.endsWith(`/${name}`))
          : [exact];
      if (found.length === 1) return found[0]!;
      const labels = (indices: number[]) => listed(indices.map((at) => pulses[at]!.label));
      throw new ProblemError(
        'usage',
        found.length > 1
          ? `${subject} has ${found.length} events numbered ${name}. Name one as RUN/ID: ${labels(found)}.`
          : `${subject} has no event ${name} among those selected, which are ${labels([...pulses.keys()])}.`,
      );
    }),
  );
}
