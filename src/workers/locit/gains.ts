import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { GainOptions } from '@/api/locit/options';
import type { Gains } from '@/api/locit/types';
import { stampOf } from '@/datasets/locations';
import { readGainTable } from '@/datasets/locit/gain-table';
import { readLocitStore, selectGains } from '@/datasets/locit/locit-store';

/** A store is a thousand small files, and the screen refits it at each change of an option. */
let lastStore: { readonly stamp: string; readonly gains: Gains } | undefined;

export async function readGains(path: string, isTable: boolean, options: GainOptions): Promise<Gains> {
  if (isTable) return readGainTable(path, options);
  const stamp = `${await stampOf(path)} ${(await stat(join(path, '.locit_attr'))).mtimeMs}`;
  if (lastStore?.stamp !== stamp) lastStore = { stamp, gains: await readLocitStore(path) };
  return selectGains(path, lastStore.gains, options);
}
