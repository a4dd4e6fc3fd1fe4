import type { CalibrationInput } from '@/api/calibration/methods';
import type { CalibrateOptions } from '@/api/calibration/options';
import { timingsOf } from '@/api/calibration/timings';
import { FAULTS, type Pulse, type TimingRow } from '@/api/calibration/types';
import { formatEventId } from '@/api/events/selection-options';
import { ProblemError, toProblem } from '@/api/problem';
import { headerAt } from '@/datasets/events/headers';
import {
  checkAttitude,
  checkPairCount,
  coversAny,
  loadKnownSources,
  nothingSelected,
  selectChannels,
  selectEvents,
} from '@/datasets/selection';
import { channelsToTime, timeEvent, type TimingOptions } from '@/science/calibration/timing/event';
import { cachedEvents, type EventsRef } from '../open-events';

/** The selected events of one store that have a known source. */
export async function planInput({
  path,
  stamp,
  indices,
  input,
  options,
}: CalibrationInput & EventsRef & { input: number; options: CalibrateOptions }) {
  const events = await cachedEvents({ path, stamp });
  const headers = await events.headers();
  checkAttitude(path, headers.headingDeg !== null, options);
  if (options.method === 'plain') {
    const { channels } = events.instrument;
    checkPairCount(path, channels, selectChannels(path, channels, options), options.maxPairSeparation);
  }
  const wanted = indices && new Set(indices);
  const selected = (await selectEvents(path, headers, options)).filter((index) => wanted?.has(index) ?? true);
  const sourceOf = await loadKnownSources(options);
  const pulses = [...selected].flatMap((index): Pulse[] => {
    const header = headerAt(headers, index);
    const source = sourceOf(header);
    return source ? [{ label: formatEventId(header), input, index, source, isDamaged: false }] : [];
  });
  return {
    instrument: events.instrument,
    pulses,
    selected: selected.length,
    isCovered: await coversAny(options, headers, selected),
    whyNone: selected.length === 0 ? toProblem(nothingSelected(path, headers)) : null,
  };
}

export interface TimingBatch extends EventsRef {
  readonly pulses: readonly Pulse[];
  readonly firstPulse: number;
  readonly options: TimingOptions;
  /** For each channel of this store, its index in the measurement. */
  readonly renumbering: readonly number[];
}

export async function timeBatch({ path, stamp, pulses, firstPulse, options, renumbering }: TimingBatch) {
  const events = await cachedEvents({ path, stamp });
  const { instrument } = events;
  const buffer = new Float32Array(instrument.channels.length * instrument.sampling.count);
  const faults = new Int32Array(instrument.channels.length * FAULTS.length);
  const damaged: { pulse: number; message: string }[] = [];
  const rows: TimingRow[][] = [];
  for (const { index, source } of pulses) {
    const wanted = channelsToTime(instrument, source, options);
    const waveforms = await events.read(index, buffer, wanted).catch((error: unknown) => {
      if (!(error instanceof ProblemError && error.kind === 'damaged')) throw error;
      damaged.push({ pulse: firstPulse + rows.length, message: error.message });
    });
    const timed = waveforms ? timeEvent(instrument, waveforms, source, options) : { rows: [], faults: [] };
    for (const { channel, fault } of timed.faults)
      faults[renumbering[channel]! * FAULTS.length + FAULTS.indexOf(fault)]!++;
    const renumbered = timed.rows.map((row) => ({
      ...row,
      channel: renumbering[row.channel]!,
      reference: renumbering[row.reference] ?? -1,
    }));
    rows.push(renumbered.sort((a, b) => a.channel - b.channel));
  }
  return { events: pulses.length, timings: timingsOf(rows, firstPulse), faults, damaged };
}
