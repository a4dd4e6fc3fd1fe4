import { Piscina } from 'piscina';
import { errorCode, ProblemError, type Reply, unwrap } from '@/api/problem';
import workerPath from './worker?modulePath';

/** Without limits, one worker out of memory aborts the whole process. Typed arrays do not count. */
const RESOURCE_LIMITS = { maxOldGenerationSizeMb: 2048, maxYoungGenerationSizeMb: 16 };

type Thread = Piscina<{ name: string; input: unknown }, Reply<unknown>>;

/**
 * Runs each task at once on an idle thread, or on a new one; the caller limits how many run.
 * Each thread is a Piscina of its own, for two reasons. The thread used last, whose caches are warm, can
 * then be used next. And in a shared Piscina, a thread that dies as it starts leaves its task waiting for ever.
 */
export class Threads {
  readonly #all = new Set<Thread>();
  #idle: Thread[] = [];

  async run(name: string, input: unknown): Promise<unknown> {
    const thread = this.#idle.pop() ?? this.#start();
    let reply: Reply<unknown>;
    try {
      reply = await thread.run({ name, input });
    } catch (error) {
      await this.#drop(thread);
      throw workerDeath(error);
    }
    if (this.#all.has(thread)) this.#idle.push(thread);
    return unwrap(reply);
  }

  async close(): Promise<void> {
    await Promise.all([...this.#all].map((thread) => this.#drop(thread)));
  }

  #start(): Thread {
    const options = {
      filename: workerPath,
      minThreads: 1,
      maxThreads: 1,
      recordTiming: false,
      resourceLimits: RESOURCE_LIMITS,
    };
    const thread: Thread = new Piscina(options);
    // It may also die between tasks. Dropping waits until Piscina has told a running task why.
    const dropSoon = () => setImmediate(() => void this.#drop(thread));
    thread.on('error', dropSoon).on('workerDestroy', dropSoon);
    this.#all.add(thread);
    return thread;
  }

  async #drop(thread: Thread): Promise<void> {
    if (!this.#all.delete(thread)) return;
    this.#idle = this.#idle.filter((other) => other !== thread);
    await thread.destroy();
  }
}

function workerDeath(error: unknown): ProblemError {
  const message =
    errorCode(error) === 'ERR_WORKER_OUT_OF_MEMORY'
      ? 'A worker ran out of memory. Select less data, or use fewer workers.'
      : `A worker stopped unexpectedly (${error instanceof Error ? error.message : String(error)}). Try again.`;
  return new ProblemError('system', message, { cause: error });
}
