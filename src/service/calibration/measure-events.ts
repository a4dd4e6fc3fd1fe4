import type { CalibrationInput } from '@/api/calibration/methods';
import { type CalibrateOptions, PUBLISHED_MIN_CORRELATION } from '@/api/calibration/options';
import { joinTimings } from '@/api/calibration/timings';
import { FAULTS, type Measurement, type Pulse, type Timings } from '@/api/calibration/types';
import type { Instrument } from '@/api/events/types';
import { pickOptions } from '@/api/options';
import { filterOptions } from '@/api/pointing/options';
import { ProblemError, unwrap } from '@/api/problem';
import { counted } from '@/api/words';
import { channelsNamed, pulsesNamed } from '@/datasets/calibration/names';
import { arrayDifference } from '@/datasets/calibration/same-array';
import { stampOf } from '@/datasets/locations';
import { selectChannels, unusedSources } from '@/datasets/selection';
import type { TimingBatch } from '@/workers/calibration/measure';
import type { EventsRef } from '@/workers/open-events';
import type { TaskOutput } from '@/workers/task-table';
import type { Context } from '../handler';

/** Far above any campaign; past them the timings and their fit would not fit a worker. */
const LIMITS = { events: 500_000, timings: 20_000_000 };
/** About 50 ms of work. */
const SAMPLES_PER_BATCH = { refined: 2 ** 20, plain: 2 ** 18 };

/** A thread takes some batches' time to start and to warm up, so a small job uses few. */
const BATCHES_PER_WORKER = 20;

type Plan = TaskOutput<'calibration.plan'> & EventsRef;
export type MeasureOptions = CalibrateOptions & { readonly workers?: number | undefined };

function checkOneArray([first, ...others]: readonly Plan[]): void {
  for (const { path, instrument } of others) {
    const sameIndex = instrument.refractiveIndex === first!.instrument.refractiveIndex;
    const difference = sameIndex
      ? arrayDifference(first!.instrument.channels, instrument.channels)
      : 'their refractive indices differ';
    if (!difference) continue;
    throw new ProblemError(
      'invalid',
      `${first!.path} and ${path} are not of one array: ${difference}. Calibrate them apart, or import them with one geometry.`,
    );
  }
}

function checkPulses(
  subject: string,
  plans: readonly Plan[],
  options: CalibrateOptions,
  warn: Context['warn'],
): void {
  const selected = plans.reduce((total, plan) => total + plan.selected, 0);
  const known = plans.reduce((total, { pulses }) => total + pulses.length, 0);
  if (selected === 0) unwrap({ ok: false, problem: plans[0]!.whyNone! });
  if (!plans.some(({ isCovered }) => isCovered)) warn(unusedSources(options));
  if (known === 0) {
    throw new ProblemError(
      'invalid',
      `${subject} has no known source for any selected event. Say where the pulser was with --source-direction, ` +
        '--source-position, --source-geodetic or --sources.',
    );
  }
  if (known > LIMITS.events) {
    throw new ProblemError(
      'too-large',
      `${subject} has ${known} selected events, and a calibration takes up to ${LIMITS.events}. Select the pulser's own.`,
    );
  }
  if (known < selected)
    warn(
      `Left out for want of a known source: ${selected - known} of ${counted(selected, 'selected event')}.`,
    );
}

/** Events that share a number and a run, or have no run, are told apart as `7`, `7#2`. */
function withDistinctLabels(pulses: readonly Pulse[]): Pulse[] {
  const seen = new Map<string, number>();
  return pulses.map((pulse) => {
    const count = (seen.get(pulse.label) ?? 0) + 1;
    seen.set(pulse.label, count);
    return count === 1 ? pulse : { ...pulse, label: `${pulse.label}#${count}` };
  });
}

const minCorrelationOf = ({ minCorrelation, method }: CalibrateOptions) =>
  minCorrelation ?? (method === 'plain' ? PUBLISHED_MIN_CORRELATION : 0);

function* batchesOf(
  plans: readonly Plan[],
  { channels }: Instrument,
  options: CalibrateOptions,
): Generator<TimingBatch> {
  const numbers = new Map(channels.map(({ label }, at) => [label, at]));
  let firstPulse = 0;
  for (const { path, stamp, instrument, pulses } of plans) {
    const selected = selectChannels(path, instrument.channels, options);
    const { method, fieldOfView: fieldOfViewDeg, maxPairSeparation: maxPairSeparationDeg } = options;
    const filters = {
      ...pickOptions(filterOptions, options),
      removeCarriers: options.removeCarriers ?? method === 'refined',
    };
    const timing = {
      method,
      selected,
      filters,
      fieldOfViewDeg,
      maxPairSeparationDeg,
      minCorrelation: minCorrelationOf(options),
    };
    const renumbering = instrument.channels.map(({ label }) => numbers.get(label)!);
    const size = Math.ceil(SAMPLES_PER_BATCH[method] / (selected.length * instrument.sampling.count));
    for (let first = 0; first < pulses.length; first += size) {
      yield {
        path,
        stamp,
        pulses: pulses.slice(first, first + size),
        firstPulse: firstPulse + first,
        options: timing,
        renumbering,
      };
    }
    firstPulse += pulses.length;
  }
}

function nothingTimed(subject: string, events: number, options: CalibrateOptions): ProblemError {
  const among = `among the ${counted(events, 'selected event')}`;
  return new ProblemError(
    'invalid',
    options.method === 'plain'
      ? `${subject}: no pair correlates above ${minCorrelationOf(options)} ${among}. Lower --min-correlation, or use --method refined, which needs less signal.`
      : `${subject}: no pulse was found ${among}, in any two antennas that face the source. Check the selection, the source and --min-correlation.`,
  );
}

export async function measureEvents(
  subject: string,
  inputs: readonly CalibrationInput[],
  options: MeasureOptions,
  context: Context,
): Promise<Measurement> {
  const { pool, signal, progress, warn } = context;
  const plans: Plan[] = [];
  for (const [input, { path, indices }] of inputs.entries()) {
    const store = { path, stamp: await stampOf(path) };
    plans.push({
      ...store,
      ...(await pool.run(
        'calibration.plan',
        { ...store, indices, input, options },
        { signal, priority: 'job' },
      )),
    });
  }
  checkOneArray(plans);
  checkPulses(subject, plans, options, warn);
  const { instrument, path } = plans[0]!;
  const { channels, refractiveIndex } = instrument;
  const selected = selectChannels(path, channels, options);
  const pulses = withDistinctLabels(plans.flatMap((plan) => plan.pulses));
  // A mistyped name should not cost a whole measurement.
  channelsNamed(subject, channels, [...(options.fix ?? []), ...(options.excludeAntennas ?? [])]);
  pulsesNamed(subject, pulses, options.excludeEvents);

  const parts: Timings[] = [];
  const faults = new Int32Array(channels.length * FAULTS.length);
  let [done, rows, isWarned] = [0, 0, false];
  const report = () => progress({ done, total: pulses.length, unit: 'events', stage: 'Measuring delays' });
  report();
  const batches = [...batchesOf(plans, instrument, options)];
  const workers = Math.min(options.workers ?? pool.size, Math.ceil(batches.length / BATCHES_PER_WORKER));
  for await (const batch of pool.map('calibration.time', batches, { signal, workers })) {
    parts.push(batch.timings);
    batch.faults.forEach((count, at) => (faults[at]! += count));
    for (const { pulse, message } of batch.damaged) {
      pulses[pulse] = { ...pulses[pulse]!, isDamaged: true };
      if (!isWarned)
        warn(`Event ${pulses[pulse].label} is left out, as is any other that cannot be read: ${message}`);
      isWarned = true;
    }
    done += batch.events;
    rows += batch.timings.ns.length;
    if (rows > LIMITS.timings)
      throw new ProblemError(
        'too-large',
        `${subject} gives more than ${LIMITS.timings} timings. Select fewer events, or one --pol at a time.`,
      );
    report();
  }
  if (rows === 0) throw nothingTimed(subject, pulses.length, options);
  return { channels, selected, refractiveIndex, pulses, timings: joinTimings(parts), faults };
}
