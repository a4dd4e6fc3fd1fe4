import type { GainOptions } from '@/api/locit/options';
import type { Gains } from '@/api/locit/types';
import { ProblemError } from '@/api/problem';

const MOST_LISTED = 40;

function listed(labels: readonly string[]): string {
  return labels.slice(0, MOST_LISTED).join(', ') + (labels.length > MOST_LISTED ? ' and more' : '');
}

/** Whether a label is wanted. Asking for one that is not there is wrong usage. */
function chooser(
  path: string,
  noun: string,
  wanted: readonly string[] | undefined,
  present: readonly string[],
) {
  const keys = wanted?.map((label) => label.toLowerCase());
  if (!keys || keys.length === 0 || keys.includes('all')) return () => true;
  const absent = wanted?.find((_, at) => !present.some((label) => label.toLowerCase() === keys[at]));
  if (absent !== undefined) {
    throw new ProblemError('usage', `${path} has no ${noun} ${absent}. Choose from ${listed(present)}.`);
  }
  return (label: string) => keys.includes(label.toLowerCase());
}

export function antennaChooser(
  path: string,
  { ant }: GainOptions,
  names: readonly string[],
): (name: string) => boolean {
  return chooser(path, 'antenna', ant, names);
}

export function ddiChooser(
  path: string,
  { ddi }: GainOptions,
  ddis: readonly number[],
): (ddi: number) => boolean {
  const isWanted = chooser(path, 'gains in window', ddi, ddis.map(String));
  return (number) => isWanted(String(number));
}

export const ascending = (numbers: Iterable<number>): number[] => [...new Set(numbers)].sort((a, b) => a - b);

export function selectGains(path: string, gains: Gains, options: GainOptions): Gains {
  const isAntennaWanted = antennaChooser(
    path,
    options,
    gains.antennas.map(({ antenna }) => antenna.name),
  );
  const isDdiWanted = ddiChooser(
    path,
    options,
    ascending(gains.antennas.flatMap(({ windows }) => windows.map(({ ddi }) => ddi))),
  );
  const antennas = gains.antennas
    .filter(({ antenna }) => isAntennaWanted(antenna.name))
    .map(({ antenna, windows }) => ({ antenna, windows: windows.filter(({ ddi }) => isDdiWanted(ddi)) }));
  return { ...gains, antennas };
}
