import type { ChannelTrace, EventFrame, Part } from '@/api/events/frame';
import type { FrameRequest } from '@/api/events/methods';
import { attempt, ProblemError } from '@/api/problem';
import { headerAt } from '@/datasets/events/headers';
import { selectChannels } from '@/datasets/selection';
import { spectrumOf } from '@/science/waveform/spectrum';
import { analyseEvent, type EventAnalysis } from '../pointing/analysis';
import { beamDirection, type BeamJob, beamOf, byStrength, filteredRows } from './beam';
import { pairOf } from './pair';
import { zoomOf } from './zoom';

export type FrameJob = BeamJob & Pick<FrameRequest, 'domain' | 'raw' | 'pair'>;

async function part<T>(make: () => T | Promise<T>): Promise<Part<T>> {
  const reply = await attempt(make);
  return reply.ok ? { value: reply.value } : { problem: reply.problem };
}

/** Every channel of the polarisations asked for. Those that are left out are shown as recorded. */
function tracesOf(
  request: FrameJob,
  { setup, raw, pols }: EventAnalysis,
  rows: ReadonlyMap<number, Float32Array>,
): ChannelTrace[] {
  if (!raw) throw new ProblemError('damaged', pols[0]!.result.problem ?? '');
  const { channels, sampling } = setup.instrument;
  const { count, firstNs, stepNs } = sampling;
  // Excluded channels stay, marked; but beside a few that were chosen by name, the rest would only crowd them.
  const shown = selectChannels(request.job.path, channels, { ...setup.options, excludeChannels: undefined });
  return shown.map((channel) => {
    const filtered = request.raw ? undefined : rows.get(channel);
    const values = (filtered ?? raw.samples.subarray(channel * count, (channel + 1) * count)).slice();
    if (request.domain === 'frequency') return { channel, ...spectrumOf(values, stepNs) };
    return { channel, first: (raw.startNs[channel]! || 0) + firstNs, step: stepNs, values };
  });
}

export async function frameOf(request: FrameJob): Promise<Omit<EventFrame, 'settings'>> {
  const { job, index, domain, pair } = request;
  const event = await analyseEvent({ job, index });
  const { instrument, events, options, warnings } = event.setup;
  const rows = await filteredRows(job, event);
  const [mapped, ...others] = byStrength(event);
  const direction = beamDirection(request, mapped);
  return {
    path: job.path,
    index,
    header: headerAt(await events.headers(), index),
    channels: instrument.channels,
    selected: selectChannels(job.path, instrument.channels, options),
    warnings,
    domain,
    results: [mapped.result, ...others.map(({ result }) => result)],
    map: await part(() => {
      const map = mapped.analysis && mapped.setup.pointer.map(mapped.analysis);
      if (map) return map;
      throw new ProblemError('invalid', mapped.result.problem ?? '');
    }),
    zoom: direction && zoomOf(mapped, direction),
    traces: await part(() => (pair ? [] : tracesOf(request, event, rows))),
    beam: await part(() => (event.raw ? beamOf(request, event, rows) : null)),
    pair: pair ? await part(() => pairOf(event, pair, direction)) : null,
  };
}
