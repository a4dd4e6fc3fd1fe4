import type { AveragingOptions } from '@/api/holography/options';
import type { WrittenBeam } from '@/datasets/holography/write-holog';
import type { TrackSource, Unit } from '@/workers/holography/extraction';
import type { Context } from '../handler';
import { cutRange, runBatch, withSharedMemory } from './batches';
import type { Observed } from './observe';

const BATCH_BYTES = 64 * 2 ** 20;
const MOST_BATCH_ROWS = 2 ** 15;

export interface UnitsJob {
  readonly observed: Observed;
  readonly units: readonly Unit[];
  readonly workers: number;
  readonly options: AveragingOptions;
  readonly tracks: TrackSource;
  readonly store: string;
}

const rowsOf = ({ ranges }: Unit) => ranges.reduce((sum, [start, end]) => sum + end - start, 0);

/** A unit's batches follow one another, so the result does not depend on the number of workers. */
async function runUnit(
  unit: Unit,
  memory: SharedArrayBuffer,
  job: UnitsJob,
  context: Context,
  onRows: (rows: number) => void,
) {
  const { observed, options, tracks, store } = job;
  const batchRows = Math.min(
    MOST_BATCH_ROWS,
    Math.ceil(BATCH_BYTES / (8 * unit.shape.channels * unit.shape.pols)),
  );
  let cursor: number | null = null;
  let unsound = 0;
  for (const range of unit.ranges.flatMap((stretch) => [...cutRange(stretch, batchRows)])) {
    const done: { cursor: number; unsound: number } = await runBatch(context, 'holography.accumulate', {
      ms: observed.ms,
      unit,
      memory,
      options,
      range,
      cursor,
    });
    cursor = done.cursor;
    unsound += done.unsound;
    onRows(range[1] - range[0]);
  }
  if (unsound > 0) {
    context.warn(
      `${unsound} unflagged values in map ${unit.map} of DDI ${unit.setup.ddi} are not finite or have a negative weight, and are left out.`,
    );
  }
  const beams: WrittenBeam[] = [];
  for (const antennaIndex of unit.antennas.keys()) {
    const input = { header: observed.header, unit, memory, options, antennaIndex, tracks, store };
    const { written, warnings } = await runBatch(context, 'holography.finishBeam', input);
    warnings.forEach(context.warn);
    if (written) beams.push(written);
  }
  return beams;
}

/** Writes the beams of all units. Nothing is still running when it ends or throws. */
export async function runUnits(job: UnitsJob, outer: Context): Promise<WrittenBeam[]> {
  const stop = new AbortController();
  const cancel = () => stop.abort(outer.signal.reason);
  outer.signal.throwIfAborted();
  outer.signal.addEventListener('abort', cancel);
  const context = { ...outer, signal: stop.signal };
  const total = job.units.reduce((sum, unit) => sum + rowsOf(unit), 0);
  let done = 0;
  const onRows = (rows: number) =>
    context.progress({ stage: 'Averaging', done: (done += rows), total, unit: 'rows' });
  const waiting = [...job.units.entries()];
  const beams: WrittenBeam[][] = [];
  const work = async (memory: SharedArrayBuffer) => {
    for (let next = waiting.shift(); next; next = waiting.shift())
      beams[next[0]] = await runUnit(next[1], memory, job, context, onRows);
  };
  const bytes = Math.max(...job.units.map((unit) => unit.bytes));
  onRows(0);
  await Promise.all(
    Array.from({ length: job.workers }, () =>
      withSharedMemory(bytes, work).catch((error: unknown) => stop.abort(error)),
    ),
  );
  outer.signal.removeEventListener('abort', cancel);
  stop.signal.throwIfAborted();
  return beams.flat();
}
