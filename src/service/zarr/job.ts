import type { zarrMethods } from '@/api/zarr/methods';
import { fromTop, type Place } from '@/datasets/zarr/open';
import type { Context, Handlers } from '../handler';

export type Handler<Name extends keyof typeof zarrMethods> = Handlers<typeof zarrMethods>[Name];

/** A revision that no worker has seen, so that a job opens its stores afresh. */
export const newRevision = (): number => Math.random();

export function* mapped<T, R>(items: Iterable<T>, change: (item: T) => R): Generator<R> {
  for (const item of items) yield change(item);
}

/** A place that was named by an inner folder, from the top of its store if the caller may read that. */
export async function readablePlace(
  { path, node }: Place,
  { checkPath }: Pick<Context, 'checkPath'>,
): Promise<Place> {
  const top = await fromTop({ path, node });
  return checkPath({ path: top.path, access: 'read' }).then(
    () => top,
    () => ({ path, node }),
  );
}
