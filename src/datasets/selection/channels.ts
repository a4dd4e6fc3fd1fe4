import type { ChannelOptions } from '@/api/events/selection-options';
import type { Channel } from '@/api/events/types';
import { ProblemError } from '@/api/problem';
import { listed } from '@/api/words';

/** Indices of the names that match: exactly if any does, and otherwise in any letter case. */
function matching(names: readonly (string | null)[], wanted: string): number[] {
  const exact = names.flatMap((name, index) => (name === wanted ? [index] : []));
  if (exact.length > 0) return exact;
  return names.flatMap((name, index) => (name?.toLowerCase() === wanted.toLowerCase() ? [index] : []));
}

function withLabels(location: string, channels: readonly Channel[], wanted: readonly string[]): Set<number> {
  const labels = channels.map(({ label }) => label);
  const found = wanted.map((label) => matching(labels, label));
  const unknown = wanted.filter((_, at) => found[at]!.length === 0);
  if (unknown.length === 0) return new Set(found.flat());
  throw new ProblemError(
    'usage',
    `${location} has no channel labelled ${listed(unknown)}. Its channels are ${listed(labels)}.`,
  );
}

function withPolarisation(location: string, channels: readonly Channel[], wanted: string): Set<number> {
  const pols = channels.map(({ pol }) => pol);
  const found = matching(pols, wanted);
  if (found.length > 0) return new Set(found);
  const named = [...new Set(pols)].filter((pol) => pol !== null).sort();
  const remedy = named.length > 0 ? `It has ${listed(named)}.` : 'It names none, so leave out --pol.';
  throw new ProblemError('usage', `${location} has no polarisation ${wanted}. ${remedy}`);
}

/** The indices, rising, of the channels that the options select. */
export function selectChannels(
  location: string,
  channels: readonly Channel[],
  options: ChannelOptions,
): number[] {
  const ofPol = options.pol === undefined ? null : withPolarisation(location, channels, options.pol);
  const named = options.channels === undefined ? null : withLabels(location, channels, options.channels);
  const excluded = withLabels(location, channels, options.excludeChannels ?? []);
  const selected = [...channels.keys()].filter(
    (index) => (ofPol?.has(index) ?? true) && (named?.has(index) ?? true) && !excluded.has(index),
  );
  if (selected.length > 0) return selected;
  throw new ProblemError(
    'usage',
    `No channel of ${location} is left by --pol, --channels and --exclude-channels together. Loosen one.`,
  );
}
