import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { GainOptions } from '@/api/locit/options';
import type { Gains, Positions, Solution } from '@/api/locit/types';
import { stampOf } from '@/datasets/locations';
import { readLocitStore } from '@/datasets/locit/read-locit';
import { readPositionStore } from '@/datasets/locit/read-positions';
import { selectGains } from '@/datasets/locit/selection';
import { reviewStored } from '@/science/locit/review';

/** A store is a thousand small files, and the screen refits it at each change of an option. */
let lastStore: { readonly stamp: string; readonly gains: Gains } | undefined;

export async function readGains(path: string, options: GainOptions): Promise<Gains> {
  const stamp = `${await stampOf(path)} ${(await stat(join(path, '.locit_attr'))).mtimeMs}`;
  if (lastStore?.stamp !== stamp) lastStore = { stamp, gains: await readLocitStore(path) };
  return selectGains(path, lastStore.gains, options);
}

export async function readPositions(path: string): Promise<Positions> {
  const stored = await readPositionStore(path);
  const solutions = stored.solutions.map((solution): Solution => {
    if (!('bare' in solution)) return solution;
    const { antenna, ddi, bare } = solution;
    return { antenna, ddi, ...reviewStored(antenna, bare, stored.options) };
  });
  return { ...stored, solutions };
}
