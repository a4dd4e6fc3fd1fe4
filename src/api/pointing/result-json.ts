import type { PointingResult } from './types';

/** ISO 8601 in UTC, to the microsecond. Null for a time that no date can hold. */
export function isoTime(unixSeconds: number | null): string | null {
  if (unixSeconds === null) return null;
  const microseconds = Math.round(unixSeconds * 1e6);
  const seconds = Math.floor(microseconds / 1e6);
  const date = new Date(seconds * 1000);
  if (Number.isNaN(date.getTime())) return null;
  return date.toISOString().replace('000Z', `${String(microseconds - seconds * 1e6).padStart(6, '0')}Z`);
}

/** A Result as `--json` prints it. */
export function resultJson(result: PointingResult): Record<string, unknown> {
  const { run, event, time, pol, truth, index, ...found } = result;
  return {
    run,
    event,
    time: isoTime(time),
    pol,
    ...found,
    sourcePhi: truth?.phiDeg ?? null,
    sourceTheta: truth?.thetaDeg ?? null,
    index,
  };
}
