import type { TaskInput, TaskName, TaskOutput } from '@/workers/task-table';

/** Who runs the tasks: `Threads` in the product. */
export interface Executor {
  run(name: string, input: unknown): Promise<unknown>;
  close(): Promise<void>;
}

/** In the order served: what the user waits for, what they will ask for next, and long jobs. */
const PRIORITIES = ['screen', 'prefetch', 'job'] as const;
export type Priority = (typeof PRIORITIES)[number];

export interface RunOptions {
  /** A waiting task is dropped; a running one is left to end, so that no thread is killed. */
  readonly signal?: AbortSignal;
  readonly priority?: Priority;
}

/** The queue before the threads. Piscina's own is first in, first out, so it is never left to fill. */
export class Pool {
  readonly size: number;
  readonly #start: () => Promise<Executor>;
  readonly #waiting: Record<Priority, (() => void)[]> = { screen: [], prefetch: [], job: [] };
  #executor: Promise<Executor> | undefined;
  #running = 0;

  constructor(size: number, start: () => Promise<Executor>) {
    this.size = size;
    this.#start = start;
  }

  async run<Name extends TaskName>(
    name: Name,
    input: TaskInput<Name>,
    { signal, priority = 'screen' }: RunOptions = {},
  ): Promise<TaskOutput<Name>> {
    if (this.#running < this.size) this.#running++;
    else await new Promise<void>((resolve) => this.#waiting[priority].push(resolve));
    try {
      signal?.throwIfAborted();
      const executor = await (this.#executor ??= this.#start());
      return (await executor.run(name, input)) as TaskOutput<Name>;
    } finally {
      this.#handOver();
    }
  }

  /**
   * Runs a job's batches, of about 50 ms each, and yields their outputs in order. Inputs are drawn
   * only as they are needed, so memory stays flat. No batch is still running when it ends or throws.
   */
  async *map<Name extends TaskName>(
    name: Name,
    inputs: Iterable<TaskInput<Name>> | AsyncIterable<TaskInput<Name>>,
    { signal, workers = this.size }: { signal?: AbortSignal; workers?: number | undefined } = {},
  ): AsyncGenerator<TaskOutput<Name>> {
    // With the whole pool, batches queue ahead so that no thread idles behind a slow one.
    const depth = workers >= this.size ? 2 * this.size : workers;
    const pending: Promise<TaskOutput<Name>>[] = [];
    try {
      for await (const input of inputs) {
        signal?.throwIfAborted();
        const output = this.run(name, input, { signal, priority: 'job' });
        output.catch(() => undefined); // A failure is reported when its turn comes.
        pending.push(output);
        if (pending.length >= depth) yield await pending.shift()!;
      }
      while (pending.length > 0) yield await pending.shift()!;
    } finally {
      await Promise.allSettled(pending);
    }
  }

  async close(): Promise<void> {
    await (await this.#executor)?.close();
  }

  #handOver(): void {
    const queue = PRIORITIES.map((priority) => this.#waiting[priority]).find(({ length }) => length > 0);
    if (queue) queue.shift()!();
    else this.#running--;
  }
}
