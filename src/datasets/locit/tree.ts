// What .locit.zarr and .position.zarr share: plain folders with hidden JSON files, whose leaves are Zarr v2 groups.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { z } from 'zod';
import { ProblemError } from '@/api/problem';
import { readNumbers } from '@/formats/cf';
import { createGroup, type JsonObject, openGroup, stringifyJson, type ZarrGroup } from '@/formats/zarr';
import { readJson } from '@/formats/zarr/hierarchy';
import { FolderStore } from '@/formats/zarr/stores/folder';
import type { Store } from '@/formats/zarr/stores/store';

/** The release of astrohack whose layout this is. astrohack refuses a store without one. */
const ASTROHACK_VERSION = '0.9.1';

export type Numbers = Float64Array | Float32Array | Int32Array;
/** Arrays of one dimension, the first of which is its coordinate. */
export type Dimension = Readonly<Record<string, Numbers>>;

/** Python writes NaN, which a plain number's schema refuses. */
export const anyNumber = z.union([z.number(), z.nan(), z.literal([Infinity, -Infinity])]);

export function parsed<T>(schema: z.ZodType<T>, value: unknown, label: string): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const key = result.error.issues[0]?.path.join('.') ?? '';
  const cause = value === undefined ? 'is missing' : `lacks a valid "${key}"`;
  throw new ProblemError('damaged', `${label} ${cause}. Make the store again from its gain table.`);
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
    `${group.label} has arrays of different lengths. Make the store again from its gain table.`,
  );
}

export function writeJson(folder: string, name: string, origin: string, content: JsonObject): void {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, name), stringifyJson({ ...content, version: ASTROHACK_VERSION, origin }));
}

function storeIn(files: Map<string, Uint8Array>, location: string): Store {
  const namesIn = (prefix: string) =>
    [...files.keys()]
      .filter((key) => key.startsWith(prefix))
      .map((key) => key.slice(prefix.length).split('/'));
  return {
    location,
    get: (key) => Promise.resolve(files.get(key)?.slice()),
    set: (key, bytes) => Promise.resolve(void files.set(key, new Uint8Array(bytes))),
    list(folder) {
      const entries = new Map(namesIn(folder && `${folder}/`).map((steps) => [steps[0]!, steps.length > 1]));
      return Promise.resolve(Array.from(entries, ([name, isFolder]) => ({ name, isFolder })));
    },
  };
}

function dtypeOf(values: Numbers) {
  if (values instanceof Int32Array) return 'int32';
  return values instanceof Float32Array ? 'float32' : 'float64';
}

/** Built in memory: the whole store is renamed into place, so its many small files need no care each. */
export async function writeLeaf(
  folder: string,
  attributes: JsonObject,
  dimensions: readonly Dimension[],
): Promise<void> {
  const files = new Map<string, Uint8Array>();
  const group = await createGroup(storeIn(files, folder), { format: 2, attributes });
  for (const arrays of dimensions) {
    for (const [name, values] of Object.entries(arrays)) {
      const array = await group.createArray(name, {
        shape: [values.length],
        chunkShape: [values.length],
        dtype: dtypeOf(values),
        dimensionNames: Object.keys(arrays).slice(0, 1),
        fillValue: values instanceof Int32Array ? undefined : NaN,
        compressor: 'blosc-lz4',
      });
      if (values.length > 0) await array.write(null, values);
    }
  }
  await group.consolidate();
  for (const parent of new Set([...files.keys()].map((key) => dirname(join(folder, key)))))
    mkdirSync(parent, { recursive: true });
  for (const [key, bytes] of files) writeFileSync(join(folder, key), bytes);
}
