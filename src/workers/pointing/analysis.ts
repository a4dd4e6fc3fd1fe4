import type { Waveforms } from '@/api/events/types';
import { NO_POINTING, type Pointing, type PointingResult } from '@/api/pointing/types';
import { toProblem } from '@/api/problem';
import { headerAt } from '@/datasets/events/headers';
import { apparentDirection } from '@/science/geometry/vectors';
import type { Analysis } from '@/science/skymap/pointer';
import { cached } from '../cache';
import { type PointingJob, type PolSetup, type Setup, setupFor } from './setup';

export interface PolAnalysis {
  readonly setup: PolSetup;
  readonly result: PointingResult;
  /** Null when the event could not be read. */
  readonly analysis: Analysis | null;
}

export interface EventAnalysis {
  readonly setup: Setup;
  /** As stored; null when the event could not be read. */
  readonly raw: Waveforms | null;
  readonly pols: readonly PolAnalysis[];
}

/** A damaged event is a result. Any other failure, such as a lost drive, ends the job. */
async function readEvent({ events }: Setup, index: number, into?: Float32Array): Promise<Waveforms | string> {
  try {
    return await events.read(index, into);
  } catch (error) {
    const { kind, message } = toProblem(error);
    if (kind === 'damaged') return message;
    throw error;
  }
}

/** Analyses a few events together. With `buffers`, their waveforms last only until those are used again. */
export async function analyseEvents(
  setup: Setup,
  indices: readonly number[],
  { buffers = [], withMaps }: { buffers?: readonly Float32Array[]; withMaps: boolean },
): Promise<EventAnalysis[]> {
  const headers = await setup.events.headers();
  const reads: (Waveforms | string)[] = [];
  for (const [at, index] of indices.entries()) reads.push(await readEvent(setup, index, buffers[at]));
  const whole = reads.filter((read) => typeof read !== 'string');
  const byPol = setup.pols.map(({ pointer, channelIndices }) =>
    pointer.analyse(whole, channelIndices, withMaps),
  );

  return reads.map((read, at) => {
    const index = indices[at]!;
    const header = headerAt(headers, index);
    const source = setup.sourceOf(header);
    const pols = setup.pols.map((polSetup, polIndex) => {
      const analysis = typeof read === 'string' ? null : byPol[polIndex]![whole.indexOf(read)]!;
      const pointing: Pointing = analysis?.pointing ?? { ...NO_POINTING, problem: read as string };
      const result: PointingResult = {
        index,
        run: header.run,
        event: header.event,
        time: header.time,
        pol: polSetup.pol,
        ...pointing,
        detected: setup.options.method === 'plain' ? null : pointing.detected,
        truth: source && apparentDirection(source, polSetup.array.wavefront.originM),
      };
      return { setup: polSetup, result, analysis };
    });
    return { setup, raw: typeof read === 'string' ? null : read, pols };
  });
}

/** One event, kept so that zooming and the pair view do not repeat the work. */
export const analyseEvent = cached(4, async ({ job, index }: { job: PointingJob; index: number }) => {
  const [analysis] = await analyseEvents(await setupFor(job), [index], { withMaps: true });
  return analysis!;
});
