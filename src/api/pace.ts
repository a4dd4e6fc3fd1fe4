import type { Progress } from './method';

/** The workers' first batches arrive together, and say nothing of the pace. */
const PACE_AFTER_MS = 1000;

/** Both are absent until the job has run for long enough to tell. */
export interface Pace {
  /** In the progress's unit per second, over the present stage. */
  readonly rate?: number | undefined;
  readonly secondsLeft?: number | undefined;
}

/** Follows one job. A stage is timed from its first finished work, since starting the workers does not recur. */
export function paceMeter(): (progress: Progress, nowMs: number) => Pace {
  let opening: Progress | undefined;
  let first: { done: number; ms: number } | undefined;
  return (progress, nowMs) => {
    const { stage, done, total } = progress;
    if (!opening || opening.stage !== stage) [opening, first] = [progress, undefined];
    if (done > opening.done) first ??= { done, ms: nowMs };
    if (!first || done <= first.done || nowMs - first.ms < PACE_AFTER_MS) return {};
    const rate = (1000 * (done - first.done)) / (nowMs - first.ms);
    return { rate, secondsLeft: total === null ? undefined : (total - done) / rate };
  };
}
