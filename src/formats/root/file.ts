import { type FileHandle, open } from 'node:fs/promises';
import { internals } from 'jsroot/core';
import { type File, FileProxy, openFile } from 'jsroot/io';
import { type Branch, type Tree, treeProcess, TSelector } from 'jsroot/tree';
import { LRUCache } from 'lru-cache';
import { errorCode, ProblemError } from '@/api/problem';
import { listed } from '@/api/words';
import { viewOf } from '../bytes/arrays';
import { loadUnzstd, unpackBasket } from './baskets';

/** One entry of a tree, by the keys that were asked for. */
export type Entry<Key extends string> = Partial<Record<Key, unknown>>;
/** For each key, the names that its branch may have, best first, without array brackets. */
export type Leaves<Key extends string> = Readonly<Record<Key, readonly string[]>>;

const CHANNELS = ['log', 'warn', 'error'] as const;
const loud = CHANNELS.map((name) => console[name].bind(console));
let readers = 0;

/** jsroot reports faults on the console, where they would break `--json`. */
async function quietly<T>(work: () => Promise<T>): Promise<T> {
  if (readers++ === 0) for (const name of CHANNELS) console[name] = () => undefined;
  try {
    return await work();
  } finally {
    if (--readers === 0) CHANNELS.forEach((name, at) => (console[name] = loud[at]!));
  }
}

/** Feeds jsroot from one descriptor that we can close. */
class Source extends FileProxy {
  readonly basketPositions = new Set<number>();
  /** jsroot swallows what a read throws. */
  systemError: unknown;
  /** A basket may hold many entries, which are read a few at a time. */
  readonly #baskets = new LRUCache<number, Uint8Array>({
    maxSize: 2 ** 25,
    max: 48,
    sizeCalculation: ({ length }) => length,
  });

  constructor(
    readonly handle: FileHandle,
    readonly size: number,
  ) {
    super();
  }

  override openFile = () => Promise.resolve(true);
  override getFileName = () => 'file.root';
  override getFileSize = () => this.size;

  override async readBuffer(position: number, size: number): Promise<DataView> {
    if (!this.basketPositions.has(position)) return viewOf(await this.#read(position, size));
    const basket = this.#baskets.get(position) ?? (await unpackBasket(await this.#read(position, size)));
    this.#baskets.set(position, basket);
    return viewOf(basket);
  }

  async #read(position: number, size: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(Math.min(size, this.size - position));
    if (bytes.length < size && position > 0) throw new Error('the file ends early');
    await this.handle.read(bytes, 0, bytes.length, position).catch((error: unknown) => {
      if (errorCode(error)?.startsWith('ERR_') === false) this.systemError = error;
      throw error;
    });
    return bytes;
  }
}

function branchesIn({ fBranches }: Branch): Branch[] {
  return fBranches.arr.flatMap((branch) => [branch, ...branchesIn(branch)]);
}

/** jsroot gives a plain leaf such as `wfs[224][1024]` flat, where it gives a member of a class in rows. */
function inRows({ fLeaves }: Branch, value: unknown): unknown {
  const width = Number(/\]\[(\d+)\]$/.exec(fLeaves?.arr[0]?.fTitle ?? '')?.[1]);
  const flat = value as Int16Array | undefined;
  if (!(width > 0) || typeof flat?.[0] !== 'number') return value;
  return Array.from({ length: flat.length / width }, (_, row) => flat.slice(row * width, (row + 1) * width));
}

export class RootTree {
  readonly entries: number;
  readonly #tree: Tree;
  readonly #source: Source;
  readonly #branches: Branch[];

  constructor(tree: Tree, source: Source) {
    this.entries = tree.fEntries;
    this.#tree = tree;
    this.#source = source;
    this.#branches = branchesIn(tree);
    for (const { fBasketSeek } of this.#branches) {
      for (const position of Array.from(fBasketSeek ?? []))
        if (position > 0) source.basketPositions.add(position);
    }
  }

  has(name: string): boolean {
    return this.#find(name) !== undefined;
  }

  /** Keys whose branch is absent stay undefined. Null if the bytes of these entries are damaged. */
  async read<Key extends string>(
    leaves: Leaves<Key>,
    first: number,
    count: number,
  ): Promise<Entry<Key>[] | null> {
    const selector = new TSelector();
    const found = Object.entries<readonly string[]>(leaves).flatMap(([key, names]) => {
      const branch = names.map((name) => this.#find(name)).find(Boolean);
      return branch ? [[branch, key] as const] : [];
    });
    if (found.length === 0 || count === 0) return Array.from({ length: count }, () => ({}));
    // jsroot reads a branch once, however many keys want it.
    const branches = [...new Set(found.map(([branch]) => branch))];
    branches.forEach((branch, at) => selector.addBranch(branch, `b${at}`));
    const entries: Entry<Key>[] = [];
    selector.Process = () => {
      const values = found.map(([branch, key]) => [
        key,
        inRows(branch, selector.tgtobj[`b${branches.indexOf(branch)}`]),
      ]);
      entries.push(Object.fromEntries(values) as Entry<Key>);
    };
    const range = { firstentry: first, numentries: count };
    await quietly(() => treeProcess(this.#tree, selector, range)).catch(() => undefined);
    if (this.#source.systemError instanceof Error) throw this.#source.systemError;
    return entries.length === count && first + count <= this.entries ? entries : null;
  }

  /** Members are named with their array sizes, and sometimes after their parent and a dot. */
  #find(name: string): Branch | undefined {
    const bare = ({ fName }: Branch) => fName.replace(/\[.*/, '');
    return (
      this.#branches.find((branch) => bare(branch) === name) ??
      this.#branches.find((branch) => bare(branch).endsWith(`.${name}`))
    );
  }
}

export class RootFile {
  readonly path: string;
  readonly #file: File;
  readonly #source: Source;

  private constructor(path: string, file: File, source: Source) {
    this.path = path;
    this.#file = file;
    this.#source = source;
  }

  static async open(path: string): Promise<RootFile> {
    // In place of jsroot's own, which is 4 MB of script.
    internals._ZstdStream ??= { decompress: await loadUnzstd() };
    const handle = await open(path);
    const source = new Source(handle, (await handle.stat()).size);
    const file = await quietly(() => openFile(source)).catch(() => null);
    if (file) return new RootFile(path, file, source);
    await handle.close();
    throw damagedRoot(path);
  }

  get treeNames(): string[] {
    return [...new Set(this.#file.fKeys.filter((key) => key.fClassName === 'TTree').map((key) => key.fName))];
  }

  /** What lies at the top of the file, for a message. */
  get contents(): string {
    const keys = this.#file.fKeys.filter(({ fName }) => fName !== 'StreamerInfo');
    return listed([...new Set(keys.map(({ fName, fClassName }) => `${fClassName} "${fName}"`))]) || 'nothing';
  }

  /** The first of these trees that the file has. */
  async tree(...names: string[]): Promise<RootTree | undefined> {
    const name = names.find((candidate) => this.treeNames.includes(candidate));
    if (name === undefined) return undefined;
    try {
      return new RootTree((await quietly(() => this.#file.readObject(name))) as Tree, this.#source);
    } catch {
      throw damagedRoot(this.path);
    }
  }

  close(): Promise<void> {
    return this.#source.handle.close();
  }
}

export function damagedRoot(path: string): ProblemError {
  return new ProblemError(
    'damaged',
    `${path} cannot be read as a ROOT file: it is cut short, damaged, or was never closed. Copy it again.`,
  );
}
