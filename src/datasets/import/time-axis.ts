import type { Sampling } from '@/api/events/types';
import { ProblemError } from '@/api/problem';
import type { Surroundings } from './recording';

/** Printed times are rounded; a sample further than this from its place, in steps, is unevenly spaced. */
const MOST_JITTER = 0.1;
/** Printed times give a step only this well. */
export const STEP_TOLERANCE = 1e-4;
/** No digitiser samples every 10 fs, so a step this small without a unit is in seconds. */
const SECONDS_BELOW = 1e-5;
/** Faster than the 256 GS/s of the fastest oscilloscopes: a step below this may be in microseconds. */
const NANOSECONDS_FROM = 0.0035;

/** 0, 1, 2 and so on, or from 1, number the samples and do not time them. */
export const isCounting = (values: Float64Array): boolean =>
  (values[0] === 0 || values[0] === 1) && values.every((value, at) => value === values[0]! + at);

/** The first sample that is out of step, or -1. */
export function firstUneven(times: ArrayLike<number>): number {
  const step = (times[times.length - 1]! - times[0]!) / (times.length - 1);
  if (!(step > 0)) return times.length - 1;
  return Array.from(times).findIndex(
    (time, at) => !(Math.abs(time - times[0]! - at * step) <= MOST_JITTER * step),
  );
}

/** Nanoseconds in the unit of a step that names none. */
export function nsPerUnitOf(name: string, step: number, { warn, options }: Surroundings): number {
  if (!(step < NANOSECONDS_FROM) || (step >= SECONDS_BELOW && options.sampleRate)) return 1;
  if (step >= SECONDS_BELOW) {
    throw new ProblemError(
      'invalid',
      `The sample times of ${name} name no unit, and their step of ${Number(step.toPrecision(4))} suits neither ` +
        'nanoseconds nor seconds. Save them in nanoseconds.',
    );
  }
  warn('The sample times name no unit and are very small, so they were read as seconds.');
  return 1e9;
}

export function samplingOfTimes(times: ArrayLike<number>, nsPerUnit: (step: number) => number): Sampling {
  const step = (times[times.length - 1]! - times[0]!) / (times.length - 1);
  return { count: times.length, firstNs: times[0]! * nsPerUnit(step), stepNs: step * nsPerUnit(step) };
}

/** For a file without times: the rate has to come from the user. */
export function samplingOfRate(name: string, count: number, { options }: Surroundings): Sampling {
  if (options.sampleRate) return { count, firstNs: 0, stepNs: 1 / options.sampleRate };
  throw new ProblemError(
    'usage',
    `${name} holds no sample times. Give the sampling rate with --sample-rate, in GS/s.`,
  );
}
