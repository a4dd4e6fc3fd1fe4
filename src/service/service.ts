import { availableParallelism } from 'node:os';
import type { CallOptions, Method } from '@/api/method';
import { type Chunk, findMethod, type MethodName, type Request, type Result } from '@/api/methods';
import { type NamedPath, parseWithPaths } from '@/api/paths';
import { attempt, ProblemError, type Reply } from '@/api/problem';
import { features } from './features';
import type { Context } from './handler';
import { Pool } from './pool';

const MOST_DEFAULT_WORKERS = 8;
const PROGRESS_INTERVAL_MS = 100;

export interface ServiceOptions {
  readonly workers?: number | undefined;
  /** Throws for a path that callers may not reach. Without it, they reach what the user can. */
  readonly checkPath?: (path: NamedPath) => Promise<void>;
}

type Handler = (request: unknown, context: Context<unknown>) => Promise<unknown>;

/** The one implementation of the API, behind the command line, Electron's IPC and `serve`. */
export class Service {
  readonly #pool: Pool;
  readonly #checkPath: (path: NamedPath) => Promise<void>;

  constructor({ workers, checkPath = () => Promise.resolve() }: ServiceOptions = {}) {
    const size = workers ?? Math.min(availableParallelism(), MOST_DEFAULT_WORKERS);
    this.#pool = new Pool(size, async () => new (await import('@/workers/threads')).Threads());
    this.#checkPath = checkPath;
  }

  /** Never rejects. The name and the request are validated here, whatever their static types. */
  call<Name extends MethodName>(
    name: Name,
    request: Request<Name>,
    options: CallOptions<Chunk<Name>> = {},
  ): Promise<Reply<Result<Name>>> {
    return attempt(async () => {
      const found = await findMethod(name);
      if (!found) throw new ProblemError('usage', `There is no method "${name}".`);
      const parsed = await this.#admit(found.method, request);
      const { handlers } = await features[found.feature]();
      const handler = (handlers as Record<string, Handler>)[name]!;
      return (await handler(parsed, this.#context(options as CallOptions))) as Result<Name>;
    });
  }

  close(): Promise<void> {
    return this.#pool.close();
  }

  async #admit(method: Method, request: unknown): Promise<unknown> {
    const { parsed, paths } = parseWithPaths(method.request, request);
    if (!parsed.success) {
      const { path, message } = parsed.error.issues[0]!;
      throw new ProblemError('usage', path.length > 0 ? `${path.join('.')}: ${message}.` : message);
    }
    for (const path of paths) await this.#checkPath(path);
    return parsed.data;
  }

  #context({ signal = new AbortController().signal, onEvent }: CallOptions): Context<unknown> {
    const warned = new Set<string>();
    let reportedMs = -Infinity;
    return {
      pool: this.#pool,
      signal,
      checkPath: this.#checkPath,
      emit: (chunk) => onEvent?.({ type: 'chunk', chunk }),
      warn(message) {
        if (!warned.has(message)) onEvent?.({ type: 'warning', message });
        warned.add(message);
      },
      progress(progress) {
        const isEnd = progress.done === 0 || progress.done === progress.total;
        if (!isEnd && performance.now() - reportedMs < PROGRESS_INTERVAL_MS) return;
        reportedMs = performance.now();
        onEvent?.({ type: 'progress', progress });
      },
    };
  }
}
