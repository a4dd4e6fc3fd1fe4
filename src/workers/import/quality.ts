import type { QualityOptions, QualityReport } from '@/api/import/quality';
import { attempt, unwrap } from '@/api/problem';
import { headerAt } from '@/datasets/events/headers';
import {
  checkAttitude,
  coversAny,
  loadKnownSources,
  nothingSelected,
  selectEvents,
} from '@/datasets/selection';
import {
  judgeHealth,
  type Levels,
  removeMean,
  segmentFor,
  spectrumEstimator,
} from '@/science/quality/levels';
import { type PulseTiming, timePulse } from '@/science/quality/pulse-timing';
import { judgeWiring } from '@/science/quality/wiring';
import { channelFault } from '@/science/signal/health';
import { cached } from '../cache';
import { cachedEvents, type EventsRef } from '../open-events';

export interface QualityJob extends EventsRef {
  readonly options: QualityOptions;
  /** Changes when a table that the options name does. */
  readonly tableStamps: readonly string[];
}

export interface Measured {
  readonly levels: Levels[];
  readonly timings: PulseTiming[];
  readonly sourceEvents: number;
  /** (channel, frequency), summed over the events. */
  readonly power: Float64Array;
}

const sourcesFor = cached(2, ({ options }: QualityJob) => loadKnownSources(options));

export async function chooseEvents(job: QualityJob): Promise<{ indices: number[]; isCovered: boolean }> {
  const headers = await (await cachedEvents(job)).headers();
  checkAttitude(job.path, headers.headingDeg !== null, job.options);
  const selected = await selectEvents(job.path, headers, job.options);
  if (selected.length === 0) throw nothingSelected(job.path, headers);
  const count = Math.min(selected.length, job.options.maxEvents);
  const indices = Array.from(
    { length: count },
    (_, at) => selected[Math.floor((at * selected.length) / count)]!,
  );
  return { indices, isCovered: await coversAny(job.options, headers, selected) };
}

/** Damaged events are passed over. */
export async function measure({
  job,
  indices,
}: {
  job: QualityJob;
  indices: readonly number[];
}): Promise<Measured> {
  const events = await cachedEvents(job);
  const [headers, sourceOf] = [await events.headers(), await sourcesFor(job)];
  const {
    channels,
    sampling: { count, stepNs },
  } = events.instrument;
  const addSpectrum = spectrumEstimator(count, stepNs);
  const bins = segmentFor(count) / 2 + 1;
  const measured = {
    levels: [] as Levels[],
    timings: [] as PulseTiming[],
    sourceEvents: 0,
    power: new Float64Array(channels.length * bins),
  };
  for (const index of indices) {
    const read = await attempt(() => events.read(index));
    if (!read.ok && read.problem.kind === 'damaged') continue;
    const { samples, startNs } = unwrap(read);
    const rows = channels.map((_, at) => samples.subarray(at * count, (at + 1) * count));
    const faults = rows.map((row) => channelFault(row));
    measured.levels.push({ rms: Float32Array.from(rows, removeMean), faults });
    rows.forEach((row, at) => {
      if (faults[at] !== 'no-data') addSpectrum(row, measured.power.subarray(at * bins));
    });
    const source = sourceOf(headerAt(headers, index));
    if (!source) continue;
    measured.sourceEvents++;
    const working = rows.map((row, at) => (faults[at] === 'no-data' || faults[at] === 'dead' ? null : row));
    const timing = timePulse({ instrument: events.instrument, rows: working, startNs, source });
    if (timing) measured.timings.push(timing);
  }
  return measured;
}

export async function judge({
  job,
  measured,
  asked,
}: {
  job: QualityJob;
  measured: Measured;
  asked: number;
}): Promise<QualityReport> {
  const {
    instrument: { channels, sampling },
    unit,
  } = await cachedEvents(job);
  const { levels, timings, sourceEvents, power } = measured;
  const [health, wiring] = [judgeHealth(channels, levels), judgeWiring(channels, timings)];
  const count = power.length / channels.length;
  const withData = health.map(({ noDataShare }) => Math.round(levels.length * (1 - noDataShare)));
  return {
    events: levels.length,
    damagedEvents: asked - levels.length,
    sourceEvents,
    pulserEvents: timings.length,
    unit,
    channels: channels.map(({ label, pol }, at) => ({
      channel: label,
      pol,
      ...health[at]!,
      ...wiring.channels[at]!,
    })),
    doubt: wiring.doubt,
    geometry: channels,
    spectra: {
      stepMhz: 1000 / (sampling.stepNs * segmentFor(sampling.count)),
      count,
      power: Float32Array.from(power, (sum, at) => sum / withData[Math.floor(at / count)]!),
    },
  };
}
