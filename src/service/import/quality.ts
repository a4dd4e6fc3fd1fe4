import type { QualityOptions, QualityReport } from '@/api/import/quality';
import { ProblemError } from '@/api/problem';
import { stampOf } from '@/datasets/locations';
import { selectionFiles, unusedSources } from '@/datasets/selection';
import type { Measured } from '@/workers/import/quality';
import { batchesOf } from '../batches';
import type { Context } from '../handler';

const EVENTS_PER_BATCH = 6;

function joined(all: Measured, batch: Measured): Measured {
  return {
    levels: [...all.levels, ...batch.levels],
    timings: [...all.timings, ...batch.timings],
    sourceEvents: all.sourceEvents + batch.sourceEvents,
    power: all.power.map((sum, at) => sum + batch.power[at]!),
  };
}

export async function checkQuality(
  path: string,
  options: QualityOptions,
  workers: number | undefined,
  { pool, signal, progress, warn }: Context,
): Promise<QualityReport> {
  const job = {
    path,
    stamp: await stampOf(path),
    options,
    tableStamps: await Promise.all(selectionFiles(options).map(stampOf)),
  };
  const { indices, isCovered } = await pool.run('import.chooseEvents', job, { signal });
  if (!isCovered) warn(unusedSources(options));
  const batches = [...batchesOf(indices, EVENTS_PER_BATCH)].map((some) => ({ job, indices: some }));
  let measured: Measured | undefined;
  let done = 0;
  for await (const batch of pool.map('import.measure', batches, { signal, workers })) {
    measured = measured ? joined(measured, batch) : batch;
    done = Math.min(done + EVENTS_PER_BATCH, indices.length);
    progress({ done, total: indices.length, unit: 'events' });
  }
  if (!measured?.levels.length) {
    throw new ProblemError(
      'damaged',
      `None of the ${indices.length} events examined in ${path} could be read. Copy the store again.`,
    );
  }
  return pool.run('import.judge', { job, measured, asked: indices.length }, { signal, priority: 'job' });
}
