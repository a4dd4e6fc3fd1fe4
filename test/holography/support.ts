import { existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { corpusPath, scratchFolder, unpack } from '../support/files';
import { runPython } from '../support/run';

let folder;

/** A store or MeasurementSet of the corpus, such as `vla/vla.ms`, unpacked once for each test file. */
export function dataset(name) {
  const path = join((folder ??= scratchFolder()), basename(name));
  return existsSync(path) ? path : unpack(`holography/${name}.tar.gz`, folder);
}

export const readJson = (...parts) => JSON.parse(readFileSync(join(...parts), 'utf8'));
export const corpusJson = (name) => readJson(corpusPath('holography', name));
export const outPath = (name = 'out.holog.zarr') => join(scratchFolder(), name);

/** What differs within each pair of [ours, expected] stores. */
export const differences = (pairs) =>
  runPython(readFileSync('test/holography/compare.py', 'utf8'), JSON.stringify(pairs));
