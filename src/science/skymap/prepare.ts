// From an event as stored to the rows that pointing uses.
import type { Waveforms } from '@/api/events/types';
import type { PointingOptions } from '@/api/pointing/options';
import type { ChannelFault, LeftOutChannel } from '@/api/pointing/types';
import { applyFilters } from '../signal/filters';
import { channelFault } from '../signal/health';
import { inSamples, type PointingArray, type Recording, timelineStarts } from './array';

/** Rows may start this many records apart, beyond what light needs to cross the array. */
const MOST_RECORDS_APART = 8;

export interface Prepared {
  /** Filtered, if any filter is on. */
  readonly recording: Recording;
  readonly leftOut: readonly LeftOutChannel[];
  readonly carriersMhz: readonly number[];
  readonly problem: string | null;
}

export function prepare(
  array: PointingArray,
  waveforms: Waveforms,
  channelIndices: readonly number[],
  options: PointingOptions,
): Prepared {
  const { count, firstNs, stepNs } = array.sampling;
  const isRefined = options.method === 'refined';
  const leftOut: LeftOutChannel[] = [];
  const openedNs = Float64Array.from(
    channelIndices,
    (stored, at) => waveforms.startNs[stored]! + firstNs - array.channels[at]!.delayNs,
  );
  const raw = channelIndices.map((stored, at) => {
    const row = waveforms.samples.subarray(stored * count, (stored + 1) * count);
    // The published method uses saturated channels like any other.
    const reason: ChannelFault | null = Number.isFinite(openedNs[at])
      ? channelFault(row, { saturation: isRefined })
      : 'no-data';
    if (reason) leftOut.push({ channel: array.channels[at]!.label, reason });
    return reason ? null : row;
  });
  const problem = problemOf(array, { rows: raw, openedNs }, leftOut);
  if (problem) return { recording: { rows: raw, openedNs }, leftOut, carriersMhz: [], problem };
  const { rows, carriersMhz, modulated, meanPower } = applyFilters(raw, stepNs, {
    bandPass: options.bandPass,
    notches: options.notches,
    removeCarriers: options.removeCarriers ?? isRefined,
  });
  const filled = raw.map((row) => (row ? filledLength(row) : 0));
  return { recording: { rows, openedNs, filled, modulated, meanPower }, leftOut, carriersMhz, problem: null };
}

/** A row that is constant at both ends is a pulse without noise, not a padded record. */
function filledLength(row: Float32Array): number {
  const lastChange = row.findLastIndex((sample) => sample !== row.at(-1));
  const startsQuiet = row.subarray(0, 8).every((sample) => sample === row[0]);
  return startsQuiet ? row.length : Math.min(row.length, lastChange + 2);
}

function problemOf(
  array: PointingArray,
  recording: Recording,
  leftOut: readonly LeftOutChannel[],
): string | null {
  const { rows } = recording;
  if (leftOut.length === rows.length && leftOut.every(({ reason }) => reason === 'no-data')) {
    return 'The event has no data: its waveforms are NaN, or their chunk is absent. Copy or import the store again.';
  }
  if (!array.pairs.some(([a, b]) => rows[a] && rows[b])) {
    const reasons = [...new Set(leftOut.map(({ reason }) => reason))].join(', ');
    return `No pair of usable channels is left: ${leftOut.length} of ${rows.length} are left out (${reasons}).`;
  }
  const { count, stepNs } = array.sampling;
  const apart = timelineStarts(recording, stepNs).starts.reduce((most, start) => Math.max(most, start), 0);
  if (apart <= MOST_RECORDS_APART * count) return null;
  const radius = inSamples(array).points.reduce((most, point) => Math.max(most, Math.hypot(...point)), 0);
  if (apart <= MOST_RECORDS_APART * count + 2 * radius) return null;
  return `The channels' records start up to ${(apart * stepNs).toPrecision(3)} ns apart, far more than their length. Check "start_time" and "delay", and their units.`;
}
