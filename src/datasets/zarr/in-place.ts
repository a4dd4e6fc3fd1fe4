// Changing the shapes of several arrays as one step, which a kill or a full disk cannot leave half done.
import { realpath } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { ProblemError } from '@/api/problem';
import type { ShapeChange } from '@/api/zarr/types';
import type { ZarrNode } from '@/formats/zarr';
import { readJson, updateJson } from '@/formats/zarr/hierarchy';
import { clearBetween } from '@/formats/zarr/indexing/resize';
import { lockOutput } from '../lock';
import { asArray, claimsOfCompleteness, COMPLETE, nodeIn, openAt } from './open';
import type { Warn } from './selecting';

/** Lies at the root while shapes are changed. */
export const JOURNAL = '.boresight-change';
const LOCK_POLL_MS = 100;

const shape = z.array(z.int().min(0));
const journalSchema = z.object({
  step: z.enum(['append', 'resize']),
  changes: z.array(z.object({ path: z.string(), before: shape, shape })),
});
type Step = z.output<typeof journalSchema>['step'];

/** A resize is carried through. An append is undone, unless every array has grown already. */
async function settle(root: ZarrNode, step: Step, changes: readonly ShapeChange[]): Promise<void> {
  const arrays = await Promise.all(changes.map(async ({ path }) => asArray(await nodeIn(root, path))));
  const goesOn =
    step === 'resize' || arrays.every((array, at) => array.shape.join() === changes[at]!.shape.join());
  for (const [at, array] of arrays.entries()) {
    const { before, shape: after } = changes[at]!;
    const [wanted, other] = goesOn ? [after, before] : [before, after];
    // Another program has changed the array since, and what it holds is not ours to clear.
    if (![wanted.join(), other.join()].includes(array.shape.join())) continue;
    if (goesOn || array.shape.join() !== wanted.join()) await array.resize(wanted);
    await clearBetween(array, wanted, other);
  }
  await root.store.delete?.(JOURNAL);
}

/** Waits its turn at the store, settles what a killed command left, and gives the root for writing. */
export async function editStore<T>(
  path: string,
  { signal, warn }: { signal: AbortSignal; warn: Warn },
  edit: (root: ZarrNode) => Promise<T>,
): Promise<T> {
  const open = () => openAt({ path, node: '' }, { mode: 'update' });
  await open();
  let release: (() => Promise<void>) | undefined;
  while (!release) {
    release = await lockOutput(await realpath(path)).catch(async (error: unknown) => {
      if (!(error instanceof ProblemError)) throw error;
      warn(`${path} is being written by another job. Waiting for it to end.`);
      return sleep(LOCK_POLL_MS, undefined, { signal });
    });
  }
  try {
    const root = await open();
    const left = journalSchema.safeParse(await readJson(root.store, JOURNAL)).data;
    if (left) {
      warn(`An earlier ${left.step} of ${path} was interrupted. It is being put right first.`);
      await settle(root, left.step, left.changes);
    }
    return await edit(await open());
  } finally {
    await release();
  }
}

/** `fill` writes beyond the old shapes, where no reader looks, before any shape changes. */
export async function changeShapes(
  root: ZarrNode,
  changes: readonly ShapeChange[],
  fill?: () => Promise<void>,
): Promise<void> {
  const step = fill ? 'append' : 'resize';
  await updateJson(root.store, JOURNAL, () => ({ step, changes }));
  try {
    await fill?.();
    for (const { path, shape: after } of changes) await asArray(await nodeIn(root, path)).resize(after);
  } catch (error) {
    // If this fails too, the journal stays for the next command.
    await root
      .refresh()
      .then(() => settle(root, step, changes))
      .catch(() => undefined);
    throw error;
  }
  await root.store.delete?.(JOURNAL);
}

/** For when a change leaves some of an array's chunks absent. */
export async function withdrawCompleteness(node: ZarrNode): Promise<void> {
  for (const holder of await claimsOfCompleteness(node)) await holder.deleteAttributes(COMPLETE);
}
