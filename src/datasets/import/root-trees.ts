import type { EventHeader } from '@/api/events/types';
import { ProblemError } from '@/api/problem';
import { damagedRoot, type Entry, type Leaves, RootFile, type RootTree } from '@/formats/root/file';
import type { Reading, RecordedEvent, Samples, Surroundings, Wanted } from './recording';

const HEADERS_AT_ONCE = 512;

/** A tree, with the name of its file for messages. */
export interface NamedTree {
  readonly path: string;
  readonly tree: RootTree;
}

export async function openTree(path: string, names: string[], { own }: Surroundings): Promise<NamedTree> {
  const file = own(await RootFile.open(path));
  const tree = await file.tree(...names);
  if (tree) return { path, tree };
  throw new ProblemError(
    'invalid',
    `${path} has no tree "${names[0]!}" (it has ${file.contents}). Check that the file is the right one.`,
  );
}

/** Entries that the import cannot do without. */
export async function readEntries<Key extends string>(
  { path, tree }: NamedTree,
  leaves: Leaves<Key>,
  first: number,
  count: number,
): Promise<Entry<Key>[]> {
  const entries = await tree.read(leaves, first, count);
  if (entries) return entries;
  throw damagedRoot(path);
}

/** The first entry that can be read, to learn the shape of the waveforms from. */
export async function firstEntry<Key extends string>(
  { path, tree }: NamedTree,
  leaves: Leaves<Key>,
): Promise<Entry<Key>> {
  for (let entry = 0; entry < Math.min(tree.entries, 100); entry++) {
    const read = await tree.read(leaves, entry, 1);
    if (read) return read[0]!;
  }
  throw damagedRoot(path);
}

export function checkAligned(events: NamedTree, other: NamedTree): void {
  if (other.tree.entries === events.tree.entries) return;
  throw new ProblemError(
    'invalid',
    `${other.path} has ${other.tree.entries} entries and ${events.path} has ${events.tree.entries}, so they ` +
      'cannot be matched. Copy the run again.',
  );
}

/** A leaf that holds numbers, whether as a typed array or a vector. */
export function numbersIn(leaf: unknown): ArrayLike<number> | undefined {
  return ArrayBuffer.isView(leaf) || Array.isArray(leaf) ? (leaf as ArrayLike<number>) : undefined;
}

/** A leaf of channels by samples. Empty channels are undefined. */
export function waveformsIn(leaf: unknown): (ArrayLike<number> | undefined)[] {
  return Array.isArray(leaf)
    ? leaf.map(numbersIn).map((samples) => (samples?.length ? samples : undefined))
    : [];
}

/** Whole numbers are the digitiser's `counts`, in whatever type they were saved. Others are in `unit`. */
export function samplesLike(
  waveforms: RecordedEvent['waveforms'],
  counts: Samples,
  unit: string | null,
): Samples {
  const rows = waveforms.filter((row) => row !== undefined);
  if (rows.every((row) => row instanceof Int16Array || row instanceof Uint16Array)) return counts;
  const areWhole = rows.every((row) => Array.from(row).every(Number.isInteger));
  return areWhole ? { ...counts, dtype: 'float32' } : { dtype: 'float32', unit };
}

export interface TreeEvents<Key extends string> {
  readonly events: NamedTree;
  /** With `event`, the entry's own event number, to hold the header against. */
  readonly leaves: Leaves<Key | 'event'>;
  headers(first: number, count: number): Promise<EventHeader[]>;
  waveforms(entry: Entry<Key>): Omit<RecordedEvent, 'header'>;
}

/** Reads the cheap headers in blocks, and waveforms only for the events that are wanted. */
export async function* readTreeEvents<Key extends string>(
  source: TreeEvents<Key>,
  wanted: Wanted,
  { damaged }: Surroundings,
): AsyncGenerator<Reading> {
  const { path, tree } = source.events;
  for (let first = 0; first < tree.entries; first += HEADERS_AT_ONCE) {
    const headers = await source.headers(first, Math.min(HEADERS_AT_ONCE, tree.entries - first));
    for (const [at, header] of headers.entries()) {
      const step = { event: null, fraction: (first + at + 1) / tree.entries };
      const entry = wanted(header)
        ? ((await tree.read(source.leaves, first + at, 1))?.[0] ?? null)
        : undefined;
      if (entry === null) damaged(`${path}: event ${header.event} is damaged, and was left out.`);
      if (entry?.event !== undefined && Number(entry.event) !== header.event) {
        throw new ProblemError(
          'invalid',
          `Entry ${first + at} of ${path} is event ${Number(entry.event)}, but its header is that of event ` +
            `${header.event}. The files are not of one run: copy it again.`,
        );
      }
      yield entry ? { ...step, event: { header, ...source.waveforms(entry) } } : step;
    }
  }
}
