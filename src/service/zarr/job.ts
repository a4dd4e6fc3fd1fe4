import type { zarrMethods } from '@/api/zarr/methods';
import type { Handlers } from '../handler';

export type Handler<Name extends keyof typeof zarrMethods> = Handlers<typeof zarrMethods>[Name];

/** A revision that no worker has seen, so that a job opens its stores afresh. */
export const newRevision = (): number => Math.random();

export function* mapped<T, R>(items: Iterable<T>, change: (item: T) => R): Generator<R> {
  for (const item of items) yield change(item);
}
