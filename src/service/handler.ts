import type { z } from 'zod';
import type { ChunkOf, MethodTable, Progress, ResultOf } from '@/api/method';
import type { NamedPath } from '@/api/paths';
import type { Pool } from './pool';

/** What a handler has besides its request. */
export interface Context<Chunk = never> {
  readonly pool: Pool;
  readonly signal: AbortSignal;
  /** Call it freely: reports are thinned on the way out. */
  readonly progress: (progress: Progress) => void;
  /** Each distinct message is passed on once. */
  readonly warn: (message: string) => void;
  readonly emit: (chunk: Chunk) => void;
  /** Throws if the caller may not reach a path. For paths that the request does not hold itself. */
  readonly checkPath: (path: NamedPath) => Promise<void>;
}

export type Handlers<Table extends MethodTable> = {
  readonly [Name in keyof Table]: (
    request: z.output<Table[Name]['request']>,
    context: Context<ChunkOf<Table[Name]>>,
  ) => Promise<ResultOf<Table[Name]>>;
};
