import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { isUrl } from '@/api/urls';
import { ProblemError } from '@/api/problem';
import { firstBytes, startsWith } from '@/formats/bytes/reader';
import { isPacked } from '@/formats/bytes/unpack';
import { NPY_MAGIC } from '@/formats/numpy/npy';
import { exists } from '../locations';
import { findRunFiles, runNumberOf, type RunFiles } from './pueo/run-files';

type FileKind = 'root' | 'packets' | 'numpy' | 'table' | 'detector';

/** A file or run that may hold events, found by its name or first bytes. */
export type Part = {
  readonly path: string;
  /** The path that the user gave: this one, or a folder above it. */
  readonly given: string;
} & (
  | { readonly kind: FileKind; readonly headers?: string | undefined }
  | { readonly kind: 'pueo-run'; readonly files: RunFiles }
);

const DEEPEST_FOLDER = 3;
const MOST_FOLDERS = 20_000;
const BY_NAME: readonly (readonly [RegExp, FileKind])[] = [
  [/\.root$/i, 'root'],
  [/\.wfs(\.dat)?(\.gz|\.zstd?)?$/i, 'packets'],
  [/\.np[yz]$/i, 'numpy'],
  [/\.json$/i, 'detector'],
  [/\.(waveform|csv|tsv|txt|dat|xlsx|ods)$/i, 'table'],
];
/** What lies beside RNO-G's waveforms, and is read with them or not at all. */
const RNOG_SIDE_FILE = /^(headers?|daqstatus|pedestals?|runinfo)\.root$/i;

const byName = new Intl.Collator('en', { numeric: true }).compare;
const kindByName = (name: string) => BY_NAME.find(([pattern]) => pattern.test(name))?.[1];

export function filesOf(part: Part): string[] {
  const files = part.kind === 'pueo-run' ? Object.values(part.files) : [part.path, part.headers];
  return files.filter((file) => file !== undefined);
}

async function kindOfFile(path: string): Promise<FileKind> {
  const start = await firstBytes(path, 8);
  if (startsWith(start, [...Buffer.from('root\0')])) return 'root';
  if (startsWith(start, NPY_MAGIC)) return 'numpy';
  const isPacket = start[4] === 0xf1 && (start[0] === 0x7a || start[0] === 0x71);
  return isPacket ? 'packets' : (kindByName(path) ?? (isPacked(start) ? 'packets' : 'table'));
}

async function filePart(path: string, kind: FileKind, given: string): Promise<Part> {
  const headers = join(dirname(path), 'headers.root');
  return { path, given, kind, headers: kind === 'root' && (await exists(headers)) ? headers : undefined };
}

async function partsOfFile(path: string): Promise<Part[]> {
  const [folder, name] = [dirname(path), basename(path)];
  const run = runNumberOf(name);
  if (run !== undefined) {
    const files = await findRunFiles(folder, await readdir(folder), run);
    return [{ path: files.event ?? files.simulator ?? path, given: path, kind: 'pueo-run', files }];
  }
  const waveforms = join(folder, 'waveforms.root');
  if (RNOG_SIDE_FILE.test(name) && (await exists(waveforms)))
    return [await filePart(waveforms, 'root', path)];
  return [await filePart(path, await kindOfFile(path), path)];
}

async function partsOfFolder(
  folder: string,
  given: string,
  depth: number,
  seen: { folders: number },
): Promise<Part[]> {
  if (++seen.folders > MOST_FOLDERS) {
    throw new ProblemError(
      'too-large',
      `${given} holds more than ${MOST_FOLDERS} folders. Name the runs' own folder.`,
    );
  }
  const entries = (await readdir(folder, { withFileTypes: true })).filter(({ name }) => !/^[.~]/.test(name));
  const names = entries.map(({ name }) => name);
  if (names.includes('zarr.json')) return [];
  const parts: Part[] = [];
  for (const run of new Set(names.flatMap((name) => runNumberOf(name) ?? []))) {
    const files = await findRunFiles(folder, names, run);
    parts.push({ path: files.event ?? files.simulator ?? folder, given, kind: 'pueo-run', files });
  }
  if (parts.length === 0 && names.length === 0 && /^run-?\d+$/.test(basename(folder))) {
    parts.push({ path: folder, given, kind: 'pueo-run', files: {} });
  }
  const hasSeparateWaveforms = names.includes('waveforms.root');
  for (const entry of entries.sort((a, b) => byName(a.name, b.name))) {
    const path = join(folder, entry.name);
    const found = entry.isSymbolicLink() ? await stat(path).catch(() => entry) : entry;
    const kind = kindByName(entry.name);
    if (found.isDirectory()) {
      const isSearched = depth < DEEPEST_FOLDER && !/\.(zarr|partial)$/.test(entry.name);
      for (const part of isSearched ? await partsOfFolder(path, given, depth + 1, seen) : [])
        parts.push(part);
    } else if (kind && found.isFile() && runNumberOf(entry.name) === undefined) {
      // RNO-G's combined.root repeats some of the events of waveforms.root.
      const isSide = RNOG_SIDE_FILE.test(entry.name) || entry.name === 'attitude.root';
      if (!isSide && !(hasSeparateWaveforms && entry.name === 'combined.root'))
        parts.push(await filePart(path, kind, given));
    }
  }
  return parts;
}

/** A folder of runs is read in the order of their numbers, which may be negative. */
function inRunOrder(parts: Part[]): Part[] {
  const runOf = (part: Part) =>
    part.kind === 'pueo-run' ? (runNumberOf(basename(part.path)) ?? 2 ** 40) : 2 ** 41;
  return parts.sort((a, b) => runOf(a) - runOf(b));
}

/** Everything under the paths that could be imported, each once. It reads names and first bytes only. */
export async function findParts(paths: readonly string[]): Promise<Part[]> {
  const parts = new Map<string, Part>();
  for (const given of paths) {
    if (isUrl(given))
      throw new ProblemError('usage', `${given} is a URL. Download the files, and import those.`);
    const found = await stat(given);
    if (!found.isDirectory() && !found.isFile()) {
      throw new ProblemError(
        'invalid',
        `${given} is a pipe or a device. Save its data as a file, and import that.`,
      );
    }
    const inside = found.isFile()
      ? await partsOfFile(given)
      : inRunOrder(await partsOfFolder(given, given, 0, { folders: 0 }));
    for (const part of inside) if (!parts.has(resolve(part.path))) parts.set(resolve(part.path), part);
  }
  return [...parts.values()];
}
