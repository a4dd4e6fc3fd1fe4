import { availableParallelism, freemem, totalmem } from 'node:os';
import type { NumberedMap } from '@/api/holography/dictionary';
import type { AveragingOptions } from '@/api/holography/options';
import type { MemoryEstimate } from '@/api/holography/types';
import { ProblemError } from '@/api/problem';
import { BYTES_PER_POINTING_ROW } from '@/datasets/holography/layout';
import type { Unit } from '@/workers/holography/extraction';
import type { Context } from '../handler';
import { runBatch } from './batches';
import { MOST_GATHERED_BYTES } from './pointing';
import type { SelectionRequest, Study } from './selection';

const MEGABYTE = 2 ** 20;
/** Node, the program and one thread, as measured on Linux. */
const PROGRAM_BYTES = 98 * MEGABYTE;
/** Buffers that are done with, but not yet collected, grow with the work up to this. */
const MOST_LITTER_BYTES = 35 * MEGABYTE;
const BYTES_PER_TRACK_ROW = 88;
/** Node 20 cannot address more in one array. */
const MOST_SHARED_BYTES = 2 ** 32 - 1;
/** Less than this is done sooner than another thread would start. */
const LEAST_INPUT_BYTES_PER_WORKER = 32 * MEGABYTE;

export interface WorkRequest extends SelectionRequest, Omit<AveragingOptions, 'dataColumn'> {
  readonly dataColumn: AveragingOptions['dataColumn'];
  readonly maxMemory?: number | undefined;
  readonly parallel: boolean;
  readonly workers?: number | undefined;
}

/** A container's limit counts. macOS calls its file cache used, so there half of the memory is taken as free. */
function machineMemory() {
  const totalBytes = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return {
    totalBytes,
    freeBytes: process.platform === 'darwin' ? totalBytes / 2 : Math.min(freemem(), totalBytes),
  };
}

const sumOf = (numbers: readonly number[]) => numbers.reduce((sum, number) => sum + number, 0);
const megabytes = (bytes: number) => Math.ceil(bytes / MEGABYTE);

/** Divides the maps into units that fit in memory, and says how many can be worked on at once. */
export async function planWork(
  { observation, rows }: Study,
  maps: readonly NumberedMap[],
  request: WorkRequest,
  context: Context,
): Promise<{ units: Unit[]; estimate: MemoryEstimate }> {
  const { totalBytes, freeBytes } = machineMemory();
  const availableBytes = request.maxMemory === undefined ? freeBytes : request.maxMemory * MEGABYTE;
  const trackBytes = BYTES_PER_TRACK_ROW * Math.max(...rows);
  const units = await runBatch(context, 'holography.units', {
    observation,
    maps,
    smoothingS: request.timeSmoothingInterval,
    isCompat: request.compat !== undefined,
    mostBytes: availableBytes - PROGRAM_BYTES - MOST_LITTER_BYTES - trackBytes,
  });
  const sumsBytes = Math.max(0, ...units.map(({ bytes }) => bytes));
  const inputBytes = sumOf(units.map((unit) => unit.inputBytes));
  const pointingBytes = BYTES_PER_POINTING_ROW * sumOf(rows);
  // The memory that gathers the pointing goes on to hold the sums.
  const sharedBytes = Math.max(
    sumsBytes,
    request.pointName === undefined ? Math.min(pointingBytes, MOST_GATHERED_BYTES) : 0,
  );
  const workerBytes =
    PROGRAM_BYTES + Math.min(MOST_LITTER_BYTES, inputBytes / 4 + pointingBytes) + trackBytes + sharedBytes;
  const limits = [
    request.parallel ? Math.min(request.workers ?? Infinity, context.pool.size) : 1,
    units.length,
    Math.floor(availableBytes / workerBytes),
    Math.floor(inputBytes / LEAST_INPUT_BYTES_PER_WORKER),
  ];
  const estimate = {
    megabytesPerWorker: megabytes(workerBytes),
    megabytesAvailable: megabytes(availableBytes),
    megabytesTotal: megabytes(totalBytes),
    cores: availableParallelism(),
    workers: Math.max(1, Math.min(...limits)),
    units: units.length,
    outputMegabytes: megabytes(sumOf(units.map(({ bytes }) => bytes))),
  };
  return { units, estimate };
}

export function checkFits(
  units: readonly Unit[],
  estimate: MemoryEstimate,
  request: WorkRequest,
  context: Context,
): void {
  const { megabytesPerWorker: needed, megabytesAvailable, megabytesTotal } = estimate;
  const refuse = (limit: string) =>
    new ProblemError(
      'too-large',
      `${request.path} needs ${needed} MB of memory, ${limit}. Use --time-smoothing-interval, or average its channels first.`,
    );
  if (units.some(({ bytes }) => bytes > MOST_SHARED_BYTES))
    throw refuse('and the limit for one antenna in one map is 4096 MB');
  if (needed > (request.maxMemory ?? Infinity))
    throw refuse(`and --max-memory allows ${megabytesAvailable} MB`);
  if (needed > megabytesTotal) throw refuse(`and this machine has ${megabytesTotal} MB`);
  if (needed > megabytesAvailable)
    context.warn(
      `The extraction needs ${needed} MB of memory and ${megabytesAvailable} MB are free, so it may be slow.`,
    );
}
