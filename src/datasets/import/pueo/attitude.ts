import type { Attitude } from '@/api/events/types';
import { differenceDeg, wrapDeg } from '@/science/geometry/vectors';

export interface Fix {
  /** Unix seconds. */
  readonly time: number;
  /** Latitude, longitude, altitude, heading, pitch and roll. */
  readonly values: readonly number[];
}

/** A payload turns by up to a degree in a second, so an older fix would be a wrong heading. */
const FIX_HOLDS_S = 2;
/** A fix this near is the event's own, and is taken as it was recorded. */
const OWN_FIX_S = 0.3;
const LONGEST_GAP_S = 30;
const [LONGITUDE, HEADING] = [1, 3];

export function attitudeOf(values: readonly number[]): Attitude | null {
  const [
    latitudeDeg = NaN,
    longitudeDeg = NaN,
    altitudeM = NaN,
    heading = NaN,
    pitchDeg = NaN,
    rollDeg = NaN,
  ] = values;
  if (!values.every(Number.isFinite) || Math.abs(latitudeDeg) > 90 || Math.abs(heading) > 360) return null;
  return { latitudeDeg, longitudeDeg, altitudeM, headingDeg: wrapDeg(heading), pitchDeg, rollDeg };
}

/** Between the fixes on either side, or else the nearest if it is fresh. `fixes` rise in time. */
export function attitudeAt(fixes: readonly Fix[], time: number | null): Attitude | null {
  if (time === null) return null;
  let [low, high] = [0, fixes.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (fixes[middle]!.time <= time) low = middle + 1;
    else high = middle;
  }
  const [before, after] = [fixes[low - 1], fixes[low]];
  const ageOf = (fix: Fix | undefined) => Math.abs((fix?.time ?? Infinity) - time);
  const nearest = ageOf(before) <= ageOf(after) ? before : after;
  if (!before || !after || after.time - before.time > LONGEST_GAP_S || ageOf(nearest) <= OWN_FIX_S) {
    return nearest && ageOf(nearest) <= FIX_HOLDS_S ? attitudeOf(nearest.values) : null;
  }
  const share = (time - before.time) / (after.time - before.time);
  return attitudeOf(
    before.values.map((from, at) => {
      const to = after.values[at]!;
      if (at !== LONGITUDE && at !== HEADING) return from + share * (to - from);
      const angle = from + share * differenceDeg(to, from);
      return at === HEADING ? wrapDeg(angle) : angle;
    }),
  );
}
