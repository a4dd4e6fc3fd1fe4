import { ProblemError } from '@/api/problem';
import { NO_SAMPLE } from '../events/writer';
import type { Plan } from './plan';
import type { RecordedEvent, Recording } from './recording';
import { STEP_TOLERANCE } from './time-axis';

/** Puts a recording's events into the order and shape of the store. What was not recorded is marked as no data. */
export function assemblerFor(
  plan: Plan,
  recording: Recording,
  keepsOwnStep: boolean,
  warn: (message: string) => void,
) {
  const indices = plan.indicesIn(recording);
  const { channels, sampling } = plan.instrument;
  const isCounts = recording.samples.dtype === 'int16';
  const shiftNs = recording.sampling.firstNs - sampling.firstNs;

  function checkStep({ header, stepNs }: RecordedEvent, index: number, channel: number): void {
    const step = stepNs?.[index];
    if (!keepsOwnStep || step === undefined || Math.abs(step / sampling.stepNs - 1) <= STEP_TOLERANCE) return;
    throw new ProblemError(
      'invalid',
      `${recording.name}: channel ${channels[channel]!.label} of event ${header.event} has a step of ${step} ns, and ` +
        `the others ${sampling.stepNs} ns. Leave it out with --exclude-channels or --events, or give --sample-rate.`,
    );
  }

  return (event: RecordedEvent) => {
    const samples = new (isCounts ? Int16Array : Float32Array)(channels.length * sampling.count);
    const added = plan.startTimes?.(event.header);
    const startNs = Float64Array.from(indices, (index, channel) => {
      const waveform = event.waveforms[index];
      const length = waveform?.length ?? 0;
      const from = channel * sampling.count;
      if (waveform) {
        checkStep(event, index, channel);
        samples.set(length > sampling.count ? Array.from(waveform).slice(0, sampling.count) : waveform, from);
      }
      if (length < sampling.count)
        samples.fill(isCounts ? NO_SAMPLE : NaN, from + length, from + sampling.count);
      if (length > sampling.count)
        warn(
          `Some waveforms are longer than the first event's ${sampling.count} samples, and were cut to that.`,
        );
      else if (length < sampling.count)
        warn('Some waveforms are absent or short. They are marked as no data, and will not be used.');
      return shiftNs + (event.startNs?.[index] ?? 0) + (added?.[channel] ?? 0);
    });
    return { samples, startNs };
  };
}
