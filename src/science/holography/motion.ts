import type { Track } from '@/api/holography/observation';
import { medianSpacing, nearestIndex } from './series';
import { orderedTrack } from './track';

const LEAST_COMMANDED_OFFSET_RAD = 1e-12;
/** Enough integrations of a scan to see how far the dish went. */
const MOST_LOOKS = 509;
/** The ends of a scan's range are ignored, so that a reference that arrives late is not taken to map. */
const TRIMMED_SHARE = 0.1;

/** What one antenna did during one scan. */
export interface Motion {
  /** astrohack's test for mapping: POINTING_OFFSET is not zero. */
  readonly isCommanded: boolean;
  /** The median (l, m), and how far it ranged. Null without pointing in the scan. */
  readonly seen: { readonly l: number; readonly m: number; readonly spreadRad: number } | null;
}

function isCommanded({ time, offset }: Track, times: Float64Array): boolean {
  const first = nearestIndex(time, times[0]!);
  const end = Math.max(nearestIndex(time, times.at(-1)!), first);
  let sum = 0;
  for (let at = first; at < end; at++) sum += Math.sqrt(offset[2 * at]! ** 2 + offset[2 * at + 1]! ** 2);
  return sum / (end - first) > LEAST_COMMANDED_OFFSET_RAD;
}

function watch({ time, lm }: Track, times: Float64Array, reachS: number): Motion['seen'] {
  const looks = Math.min(times.length, MOST_LOOKS);
  const samples: number[] = [];
  for (let look = 0; look < looks; look++) {
    const when = times[Math.floor((look * times.length) / looks)]!;
    const sample = nearestIndex(time, when);
    if (Math.abs(time[sample]! - when) <= reachS) samples.push(sample);
  }
  if (samples.length === 0) return null;
  const trimmed = Math.floor(TRIMMED_SHARE * samples.length);
  const along = (axis: number) => {
    const sorted = Float64Array.from(samples, (sample) => lm[2 * sample + axis]!).sort();
    return { middle: sorted[sorted.length >> 1]!, range: sorted.at(-1 - trimmed)! - sorted[trimmed]! };
  };
  const [l, m] = [along(0), along(1)];
  return { l: l.middle, m: m.middle, spreadRad: Math.hypot(l.range, m.range) };
}

/** An antenna's motion in each scan, given by the times of its integrations. */
export function motionInScans(rawTrack: Track, scanTimes: readonly Float64Array[]): Motion[] {
  const track = orderedTrack(rawTrack);
  const spacingS = medianSpacing(track.time) || Infinity;
  return scanTimes.map((times) => ({
    isCommanded: isCommanded(track, times),
    seen: watch(track, times, Math.max(spacingS, medianSpacing(times) || 0)),
  }));
}
