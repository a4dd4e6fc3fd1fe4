import type { RowRange } from '@/api/holography/observation';
import type { TaskInput, TaskName, TaskOutput } from '@/workers/task-table';
import type { Context } from '../handler';

export function runBatch<Name extends TaskName>(
  { pool, signal }: Context,
  name: Name,
  input: TaskInput<Name>,
): Promise<TaskOutput<Name>> {
  return pool.run(name, input, { signal, priority: 'job' });
}

export function* cutRange([start, end]: RowRange, rows: number): Generator<RowRange> {
  for (let first = start; first < end; first += rows) yield [first, Math.min(end, first + rows)];
}

const SMALL_BYTES = 4 * 2 ** 20;
const LARGE_BYTES = 512 * 2 ** 20;

/** Threads may hold on to shared memory long after a job, so the next job takes it over if it is still there. */
const spares: WeakRef<SharedArrayBuffer>[] = [];

/** Lends memory that the threads share, with any content. Pages that are never touched cost nothing. */
export async function withSharedMemory<T>(
  bytes: number,
  work: (memory: SharedArrayBuffer) => Promise<T>,
): Promise<T> {
  const spare = spares.pop()?.deref();
  const memory =
    spare && spare.byteLength >= bytes
      ? spare
      : new SharedArrayBuffer(bytes <= SMALL_BYTES ? SMALL_BYTES : Math.max(bytes, LARGE_BYTES));
  try {
    return await work(memory);
  } finally {
    spares.push(new WeakRef(memory));
  }
}
