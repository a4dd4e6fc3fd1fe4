import type { EventOptions } from '@/api/events/selection-options';
import { pickOptions } from '@/api/options';
import { type AnalysisOptions, analysisOptions } from '@/api/pointing/methods';
import type { PointingResult, SkyGrid } from '@/api/pointing/types';
import { type EventsDataset, openEvents } from '@/datasets/events/open';
import { stampOf } from '@/datasets/locations';
import { selectEvents, selectionFiles } from '@/datasets/selection';
import type { PointingJob } from '@/workers/pointing/setup';
import { batchesOf } from '../batches';
import type { Context } from '../handler';

/** Makes a batch of eight PUEO events, which takes a worker some 50 ms. */
const SAMPLES_PER_BATCH = 1.6e6;
const EVENTS_PER_BATCH = { fewest: 1, most: 8 };

export interface PointingPlan {
  readonly job: PointingJob;
  readonly events: EventsDataset;
  /** The selected events' positions in the store. There may be none. */
  readonly indices: Uint32Array;
  /** Each event gives one result for each of these. */
  readonly pols: readonly (string | null)[];
  readonly grid: SkyGrid;
  /** The store, then the files that the options name. */
  readonly inputs: readonly string[];
  readonly workers: number | undefined;
}

type Services = Pick<Context, 'pool' | 'signal' | 'warn'>;

/** What a worker needs to analyse events of a store, and by which it knows what it has cached. */
export async function pointingJob(path: string, request: AnalysisOptions): Promise<PointingJob> {
  const options = pickOptions(analysisOptions, request);
  const files = [...(options.calibration ?? []), ...selectionFiles(options)];
  return { path, stamp: await stampOf(path), options, fileStamps: await Promise.all(files.map(stampOf)) };
}

/** Opens the store, selects its events, and checks that the options can be applied to it. */
export async function planPointing(
  path: string,
  request: AnalysisOptions & EventOptions & { readonly workers?: number | undefined },
  { pool, signal, warn }: Services,
): Promise<PointingPlan> {
  const events = await openEvents(path);
  const job = await pointingJob(path, request);
  const { pols, grid, warnings } = await pool.run('pointing.describe', job, { signal });
  warnings.forEach(warn);
  const indices = await selectEvents(path, await events.headers(), request);
  const inputs = [path, ...(request.calibration ?? []), ...selectionFiles(request)];
  return { job, events, indices, pols, grid, inputs, workers: request.workers };
}

/** The results of the events at `indices`, in order, in batches of whole events. */
export function pointEvents(
  { job, events, workers }: PointingPlan,
  indices: ArrayLike<number>,
  { pool, signal }: Omit<Services, 'warn'>,
): AsyncGenerator<PointingResult[]> {
  const { channels, sampling } = events.instrument;
  const fitting = Math.floor(SAMPLES_PER_BATCH / (channels.length * sampling.count));
  const size = Math.min(Math.max(fitting, EVENTS_PER_BATCH.fewest), EVENTS_PER_BATCH.most);
  function* batches() {
    for (const batch of batchesOf(indices, size)) yield { job, indices: batch };
  }
  return pool.map('pointing.results', batches(), { signal, workers });
}
