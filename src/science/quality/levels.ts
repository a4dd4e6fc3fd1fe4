import type { Channel } from '@/api/events/types';
import type { ChannelQuality, Health } from '@/api/import/quality';
import type { ChannelFault } from '@/api/pointing/types';
import { median, sumOfProducts } from '../fit/statistics';
import { createRows, transformRows } from '../signal/fast-fourier';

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

/** Takes the mean off the samples, in place, and gives the rms that is left. */
export function removeMean(samples: Float32Array): number {
  let sum = 0;
  let squares = 0;
  for (let at = 0; at < samples.length; at++) sum += samples[at]!;
  const mean = sum / samples.length;
  for (let at = 0; at < samples.length; at++) {
    samples[at]! -= mean;
    squares += samples[at]! * samples[at]!;
  }
  return Math.sqrt(squares / samples.length);
}

/**
 * Gives a function that adds Welch's one-sided power density per MHz of a record to `power`, which has
 * `segmentFor(count) / 2 + 1` bins. The Hann windows overlap by at least half.
 */
export function spectrumEstimator(
  count: number,
  stepNs: number,
): (samples: Float32Array, power: Float64Array) => void {
  const size = segmentFor(count);
  const window = Float64Array.from({ length: size }, (_, at) => Math.sin((Math.PI * at) / size) ** 2);
  const spare = count - size;
  const segments = Math.ceil((2 * spare) / size) + 1;
  const scale = stepNs / 1000 / sumOfProducts(window, window) / segments;
  const rows = createRows(segments, size);
  const { re, im } = rows;
  return (samples, power) => {
    im.fill(0);
    for (let segment = 0; segment < segments; segment++) {
      const start = Math.round((segment * spare) / Math.max(1, segments - 1));
      for (let at = 0; at < size; at++) re[segment * size + at] = samples[start + at]! * window[at]!;
    }
    transformRows(rows);
    for (let first = 0; first < re.length; first += size) {
      for (let bin = 0, at = first; bin <= size / 2; bin++, at++) {
        const sides = bin === 0 || bin === size / 2 ? 1 : 2;
        power[bin]! += sides * scale * (re[at]! * re[at]! + im[at]! * im[at]!);
      }
    }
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
