import type { ChannelFault } from '@/api/pointing/types';
import { floatsAt, kernels, reserve, withScratch } from './kernels';

/** Fewer samples than this at the extremes is chance, or clipping too slight to move a timing. */
const FEWEST_CLIPPED = 5;
/** The share of the range, next to each extreme, against which a pile-up there is judged. */
const SHOULDER = 0.04;
/** With fewer digitiser levels than this, equal extremes say nothing. */
const FEWEST_LEVELS = 50;

/** Why a channel's record cannot be used, or null if it can. */
export function channelFault(samples: Float32Array, { saturation = true } = {}): ChannelFault | null {
  const [low, high, finiteness, atExtremes] = withScratch(() => {
    const [row, out] = [reserve(4 * samples.length + 16), reserve(16)];
    floatsAt(row, samples.length).set(samples);
    kernels.summariseRow(row, samples.length, out);
    const summary = floatsAt(out, 4);
    return [summary[0]!, summary[1]!, summary[2]!, summary[3]!];
  });
  if (finiteness !== 0) return 'no-data';
  if (low === high) return 'dead';
  return saturation && atExtremes >= FEWEST_CLIPPED && isClipped(samples, low, high) ? 'saturated' : null;
}

/** Clipping piles samples up on a rail, where noise and pulses thin out towards their extremes. */
function isClipped(samples: Float32Array, low: number, high: number): boolean {
  const shoulder = SHOULDER * (high - low);
  let [atLow, atHigh, nearby] = [0, 0, 0];
  for (let at = 0; at < samples.length; at++) {
    const sample = samples[at]!;
    if (sample > low + shoulder && sample < high - shoulder) continue;
    if (sample === low) atLow++;
    else if (sample === high) atHigh++;
    else nearby++;
  }
  const onRails = (atLow > 2 ? atLow : 0) + (atHigh > 2 ? atHigh : 0);
  if (onRails < FEWEST_CLIPPED || onRails <= nearby) return false;
  const levels = samples.slice().sort();
  const step = levels.reduce(
    (least, level, at) => Math.min(least, level - (levels[at - 1] ?? NaN) || least),
    Infinity,
  );
  return high - low >= FEWEST_LEVELS * step;
}
