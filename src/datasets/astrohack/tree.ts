// Reads astrohack's layouts: plain folders with hidden JSON files, whose leaves are Zarr v2 groups.
import { join } from 'node:path';
import { z } from 'zod';
import { ProblemError } from '@/api/problem';
import { readNumbers } from '@/formats/cf';
import { openGroup, type ZarrGroup } from '@/formats/zarr';
import { readJson } from '@/formats/zarr/hierarchy';
import { FolderStore } from '@/formats/zarr/stores/folder';

/** Python writes NaN, which a plain number's schema refuses. */
export const anyNumber = z.union([z.number(), z.nan(), z.literal([Infinity, -Infinity])]);

export function parsed<T>(schema: z.ZodType<T>, value: unknown, label: string): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const key = result.error.issues[0]?.path.join('.') ?? '';
  const cause = value === undefined ? 'is missing' : `lacks a valid "${key}"`;
  throw new ProblemError('damaged', `${label} ${cause}. Make the store again from its source.`);
}

/** A store's folders and hidden files. Links that lead out of it are refused. */
export class Tree {
  readonly path: string;
  readonly #store: FolderStore;

  constructor(path: string) {
    this.path = path;
    this.#store = new FolderStore(path);
  }

  async json<T>(key: string, schema: z.ZodType<T>): Promise<T> {
    return parsed(schema, await readJson(this.#store, key), join(this.path, key));
  }

  async text(key: string): Promise<string> {
    return new TextDecoder().decode(await this.#store.get(key));
  }

  async group(key: string): Promise<ZarrGroup> {
    await this.#store.size(key); // Refuses a link that leads out.
    return openGroup(join(this.path, key));
  }

  async folders(parent: string, pattern: RegExp): Promise<string[]> {
    const entries = await this.#store.list(parent);
    return entries
      .filter(({ name, isFolder }) => isFolder && pattern.test(name))
      .map(({ name }) => name)
      .sort();
  }

  async ddis(antennaFolder: string): Promise<number[]> {
    const names = await this.folders(antennaFolder, /^ddi_\d+$/);
    return names.map((name) => Number(name.slice('ddi_'.length))).sort((a, b) => a - b);
  }
}

/** Arrays of one length. astrohack writes every chunk, so an absent one is a loss and must not read as zeros. */
export async function readDimension(group: ZarrGroup, names: readonly string[]): Promise<Float64Array[]> {
  async function read(name: string): Promise<Float64Array> {
    const array = await group.array(name);
    const onAbsent = () => {
      throw new ProblemError(
        'damaged',
        `${array.label} has lost its values. Copy the store again, or make it anew.`,
      );
    };
    return readNumbers(array, null, { onAbsent });
  }
  const arrays = await Promise.all(names.map(read));
  if (arrays.every(({ length }) => length === arrays[0]!.length)) return arrays;
  throw new ProblemError(
    'damaged',
    `${group.label} has arrays of different lengths. Make the store again from its source.`,
  );
}
