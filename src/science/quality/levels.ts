import type { Channel } from '@/api/events/types';
import type { ChannelQuality, Health } from '@/api/import/quality';
import type { ChannelFault } from '@/api/pointing/types';
import { median } from '../fit/statistics';
import { realSpectrum } from '../signal/fourier';

const LONGEST_SEGMENT = 512;
const MOSTLY = 0.5;
const OFTEN_SATURATED = 0.1;
/** Against the median rms of the channels of the same polarisation and subarray. */
const [DEAD_BELOW, NOISY_ABOVE] = [0.15, 3];

/** One event's channels. The rms is NaN where there are no data. */
export interface Levels {
  readonly rms: Float32Array;
  readonly faults: readonly (ChannelFault | null)[];
}

export const segmentFor = (samples: number): number =>
  Math.min(LONGEST_SEGMENT, 2 ** Math.floor(Math.log2(samples)));

export function withoutMean(samples: Float32Array): Float32Array {
  let sum = 0;
  for (const sample of samples) sum += sample;
  const mean = sum / samples.length;
  return samples.map((sample) => sample - mean);
}

export function rmsOf(samples: Float32Array): number {
  let sum = 0;
  for (const sample of samples) sum += sample * sample;
  return Math.sqrt(sum / samples.length);
}

/** Gives Welch's one-sided power density per MHz: Hann windows that overlap by at least half. */
export function spectrumEstimator(count: number, stepNs: number): (samples: Float32Array) => Float64Array {
  const size = segmentFor(count);
  const window = Float64Array.from({ length: size }, (_, at) => Math.sin((Math.PI * at) / size) ** 2);
  const segments = Math.ceil((2 * (count - size)) / size) + 1;
  const scale = stepNs / 1000 / (0.375 * size) / segments;
  const windowed = new Float64Array(size);
  return (samples) => {
    const power = new Float64Array(size / 2 + 1);
    for (let segment = 0; segment < segments; segment++) {
      const start = Math.round((segment * (count - size)) / Math.max(1, segments - 1));
      for (let at = 0; at < size; at++) windowed[at] = samples[start + at]! * window[at]!;
      const spectrum = realSpectrum(windowed, size);
      for (let bin = 0; bin < power.length; bin++) {
        const sides = bin === 0 || bin === size / 2 ? 1 : 2;
        power[bin]! += sides * scale * (spectrum[2 * bin]! ** 2 + spectrum[2 * bin + 1]! ** 2);
      }
    }
    return power;
  };
}

type ChannelHealth = Pick<ChannelQuality, 'health' | 'rms' | 'noDataShare' | 'deadShare' | 'saturatedShare'>;

export function judgeHealth(channels: readonly Channel[], events: readonly Levels[]): ChannelHealth[] {
  const rms = channels.map((_, at) => median(events.map((event) => event.rms[at]!).filter(Number.isFinite)));
  return channels.map(({ pol, subarray }, at) => {
    const share = (fault: ChannelFault) =>
      events.filter(({ faults }) => faults[at] === fault).length / events.length;
    const shares = {
      noDataShare: share('no-data'),
      deadShare: share('dead'),
      saturatedShare: share('saturated'),
    };
    const usual = median(
      rms.filter(
        (level, other) => level > 0 && channels[other]!.pol === pol && channels[other]!.subarray === subarray,
      ),
    );
    const verdicts: [Health, boolean][] = [
      ['no-data', shares.noDataShare >= MOSTLY],
      ['dead', shares.deadShare >= MOSTLY || rms[at]! < DEAD_BELOW * usual],
      ['saturated', shares.saturatedShare >= OFTEN_SATURATED],
      ['noisy', rms[at]! > NOISY_ABOVE * usual],
    ];
    const health = verdicts.find(([, holds]) => holds)?.[0] ?? 'good';
    return { health, rms: Number.isNaN(rms[at]) ? null : rms[at]!, ...shares };
  });
}
