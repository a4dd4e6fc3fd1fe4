import type { z } from 'zod';

/** A method of the service: the schema of its request, and the types of what it sends back. */
export interface Method<Schema extends z.ZodType = z.ZodType, Result = unknown, Chunk = unknown> {
  readonly request: Schema;
  /** Never set; it carries the types. A chunk is a part of the result sent before the end. */
  readonly sends?: { readonly result: Result; readonly chunk: Chunk };
}

export type MethodTable = Readonly<Record<string, Method>>;
export type ResultOf<M extends Method> = NonNullable<M['sends']>['result'];
export type ChunkOf<M extends Method> = NonNullable<M['sends']>['chunk'];

/** `method(z.object({ path: inputPath })).returns<Summary>()` */
export function method<Schema extends z.ZodType>(request: Schema) {
  return { returns: <Result, Chunk = never>(): Method<Schema, Result, Chunk> => ({ request }) };
}

export interface Progress {
  readonly done: number;
  /** Null while it is not known. */
  readonly total: number | null;
  /** What is counted, in the plural: "events". */
  readonly unit: string;
  /** For jobs of several steps: "Measuring delays". */
  readonly stage?: string;
}

/** What a running call sends before its reply. */
export type CallEvent<Chunk = unknown> =
  | { readonly type: 'progress'; readonly progress: Progress }
  | { readonly type: 'warning'; readonly message: string }
  | { readonly type: 'chunk'; readonly chunk: Chunk };

export interface CallOptions<Chunk = unknown> {
  readonly signal?: AbortSignal;
  readonly onEvent?: (event: CallEvent<Chunk>) => void;
}
