import type { Track } from '@/api/holography/observation';

/**
 * The source (TARGET) as seen from the dish's axis (DIRECTION), from pairs of azimuth and elevation.
 * EVLA Memo 212, equations 8 and 9.
 */
export function directionCosines(direction: Float64Array, target: Float64Array): Float64Array {
  const lm = new Float64Array(direction.length);
  for (let at = 0; at < lm.length; at += 2) {
    const azimuthStep = target[at]! - direction[at]!;
    const source = target[at + 1]!;
    const dish = direction[at + 1]!;
    const cosSource = Math.cos(source);
    lm[at] = cosSource * Math.sin(azimuthStep);
    lm[at + 1] = Math.sin(source) * Math.cos(dish) - cosSource * Math.sin(dish) * Math.cos(azimuthStep);
  }
  return lm;
}

/** The track in strictly ascending time, without repeated samples or those that have no direction. */
export function orderedTrack(track: Track): Track {
  const { time, lm } = track;
  const isSound = (at: number) => Number.isFinite(time[at]! + lm[2 * at]! + lm[2 * at + 1]!);
  if (time.every((now, at) => isSound(at) && (at === 0 || now > time[at - 1]!))) return track;
  const order = Array.from(time.keys())
    .filter(isSound)
    .sort((a, b) => time[a]! - time[b]!)
    .filter((sample, at, sorted) => at === 0 || time[sample] !== time[sorted[at - 1]!]);
  const pick = (pairs: Float64Array) =>
    new Float64Array(2 * order.length).map((_, at) => pairs[2 * order[at >> 1]! + (at & 1)]!);
  return {
    time: Float64Array.from(order, (sample) => time[sample]!),
    lm: pick(lm),
    offset: pick(track.offset),
    encoder: pick(track.encoder),
    target: pick(track.target),
    direction: pick(track.direction),
  };
}
