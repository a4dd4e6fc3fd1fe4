import type { Fault, TimingRow } from '@/api/calibration/types';
import type { Instrument, KnownSource, Waveforms } from '@/api/events/types';
import type { FilterOptions } from '@/api/pointing/options';
import { sees } from '../../geometry/masks';
import { antennaPairs, defaultPairSeparationDeg } from '../../geometry/pairs';
import { apparentDirection } from '../../geometry/vectors';
import { applyFilters } from '../../signal/filters';
import { channelFault } from '../../signal/health';
import { timeArrivals } from './arrivals';
import { timePairs } from './pair-delays';

export interface TimingOptions {
  readonly method: 'refined' | 'plain';
  /** The channels to time, rising. */
  readonly selected: readonly number[];
  readonly fieldOfViewDeg: number;
  readonly maxPairSeparationDeg: number | undefined;
  readonly minCorrelation: number;
  readonly filters: FilterOptions;
}

export interface EventTimings {
  readonly rows: TimingRow[];
  readonly faults: { readonly channel: number; readonly fault: Fault }[];
}

/** The channels whose waveforms are needed. The published method has no mask. */
export function channelsToTime(
  { channels }: Instrument,
  source: KnownSource,
  options: TimingOptions,
): number[] {
  return options.selected.filter((index) => {
    const channel = channels[index]!;
    return (
      options.method === 'plain' ||
      sees(channel, apparentDirection(source, channel.positionM).phiDeg, options.fieldOfViewDeg)
    );
  });
}

interface Recording {
  readonly channel: number;
  readonly samples: Float32Array;
  readonly startNs: number;
}

const CARRIER_LISTENERS = 6;

/** Carriers are first sought in a few channels. One that only others hear is left to the whitening. */
function filtered(
  recordings: readonly Recording[],
  stepNs: number,
  { filters }: TimingOptions,
): Float32Array[] {
  const rows = recordings.map(({ samples }) => samples);
  const stride = Math.floor(rows.length / CARRIER_LISTENERS);
  const listeners = rows.filter((_, at) => at % stride === 0);
  const isHeard = () =>
    stride < 2 || applyFilters(listeners, stepNs, { removeCarriers: true }).carriersMhz.length > 0;
  return applyFilters(rows, stepNs, { ...filters, removeCarriers: filters.removeCarriers && isHeard() })
    .rows as Float32Array[];
}

function timeGroup(
  recordings: readonly Recording[],
  stepNs: number,
  options: TimingOptions,
  timed: EventTimings,
): void {
  if (recordings.length < 2) return;
  const arrivals = timeArrivals(filtered(recordings, stepNs, options)).map((arrival) =>
    typeof arrival === 'object' && arrival.correlation < options.minCorrelation ? 'no-pulse' : arrival,
  );
  if (arrivals.filter((arrival) => typeof arrival === 'object').length < 2) return;
  recordings.forEach(({ channel, startNs }, at) => {
    const arrival = arrivals[at]!;
    if (typeof arrival === 'string') return void timed.faults.push({ channel, fault: arrival });
    const { time, sigma, correlation, period } = arrival;
    const ns = startNs - recordings[0]!.startNs + time * stepNs;
    timed.rows.push({
      channel,
      reference: -1,
      ns,
      sigmaNs: sigma * stepNs,
      correlation,
      periodNs: period * stepNs,
    });
  });
}

function pairRows(
  { channels, sampling }: Instrument,
  recordings: readonly Recording[],
  options: TimingOptions,
): TimingRow[] {
  const pairs = antennaPairs(
    recordings.map(({ channel }) => channels[channel]!),
    options.maxPairSeparationDeg ?? defaultPairSeparationDeg(channels),
  );
  return timePairs(filtered(recordings, sampling.stepNs, options), pairs, options.minCorrelation).map(
    ({ pair, lag, correlation }) => {
      const [a, b] = [recordings[pair[0]]!, recordings[pair[1]]!];
      const ns = a.startNs - b.startNs + lag * sampling.stepNs;
      return { channel: a.channel, reference: b.channel, ns, sigmaNs: NaN, correlation, periodNs: NaN };
    },
  );
}

export function timeEvent(
  instrument: Instrument,
  waveforms: Waveforms,
  source: KnownSource,
  options: TimingOptions,
): EventTimings {
  const { channels, sampling } = instrument;
  const timed: EventTimings = { rows: [], faults: [] };
  const recordings = channelsToTime(instrument, source, options).flatMap((channel): Recording[] => {
    const samples = waveforms.samples.subarray(channel * sampling.count, (channel + 1) * sampling.count);
    const startNs = waveforms.startNs[channel]!;
    const fault = Number.isFinite(startNs) ? channelFault(samples) : 'no-data';
    if (fault) timed.faults.push({ channel, fault });
    return fault ? [] : [{ channel, samples, startNs }];
  });
  if (options.method === 'plain') return { ...timed, rows: pairRows(instrument, recordings, options) };

  const groupOf = ({ channel }: Recording) => `${channels[channel]!.pol}\0${channels[channel]!.subarray}`;
  const groups = recordings.map(groupOf);
  for (const group of new Set(groups)) {
    timeGroup(
      recordings.filter((_, at) => groups[at] === group),
      sampling.stepNs,
      options,
      timed,
    );
  }
  return timed;
}
