import { Piscina } from 'piscina';
import { errorCode, ProblemError, type Reply, unwrap } from '@/api/problem';
import workerPath from './worker?modulePath';

/** Without limits, one worker out of memory aborts the whole process. Typed arrays do not count. */
const RESOURCE_LIMITS = { maxOldGenerationSizeMb: 2048, maxYoungGenerationSizeMb: 16 };

/** Piscina's threads, started as they are needed and kept for their caches. */
export class Threads {
  readonly #piscina: Piscina<{ name: string; input: unknown }, Reply<unknown>>;

  constructor(count: number) {
    this.#piscina = new Piscina({
      filename: workerPath,
      minThreads: 0,
      maxThreads: count,
      idleTimeout: Infinity,
      recordTiming: false,
      resourceLimits: RESOURCE_LIMITS,
    });
    // A thread that dies between tasks is replaced on demand; unheard, its error would end the process.
    this.#piscina.on('error', () => undefined);
  }

  async run(name: string, input: unknown): Promise<unknown> {
    let reply: Reply<unknown>;
    try {
      reply = await this.#piscina.run({ name, input });
    } catch (error) {
      throw workerDeath(error);
    }
    return unwrap(reply);
  }

  close(): Promise<void> {
    return this.#piscina.destroy();
  }
}

function workerDeath(error: unknown): ProblemError {
  const message =
    errorCode(error) === 'ERR_WORKER_OUT_OF_MEMORY'
      ? 'A worker ran out of memory. Select less data, or use fewer workers.'
      : `A worker stopped unexpectedly (${error instanceof Error ? error.message : String(error)}). Try again.`;
  return new ProblemError('system', message, { cause: error });
}
