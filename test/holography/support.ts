import { existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { holographyMethods } from '@/api/holography/methods';
import { unwrap } from '@/api/problem';
import { handlers } from '@/service/holography/handlers';
import { Pool } from '@/service/pool';
import runTask from '@/workers/worker';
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

/** Makes a MeasurementSet for each named set of changes to make_ms.py's defaults, and gives their paths. */
export async function makeMeasurementSets(specs) {
  const made = scratchFolder();
  const listed = Object.entries<object>(specs).map(([name, spec]) => ({
    ...spec,
    path: join(made, `${name}.ms`),
  }));
  await runPython(readFileSync('test/holography/make_ms.py', 'utf8'), JSON.stringify(listed));
  return Object.fromEntries(Object.keys(specs).map((name, at) => [name, listed[at].path]));
}

/** Calls `holography.NAME` in this thread, which spares the start of a process. Tasks get clones, as in the pool. */
export async function call(name, request, context = {}) {
  const run = async (task, input) =>
    structuredClone(unwrap(await runTask({ name: task, input: structuredClone(input) })));
  const warnings = [];
  const method = `holography.${name}`;
  const result = await handlers[method](holographyMethods[method].request.parse(request), {
    pool: new Pool(2, async () => ({ run, close: async () => undefined })),
    signal: new AbortController().signal,
    progress: () => undefined,
    checkPath: async () => undefined,
    warn: (message) => warnings.push(message),
    ...context,
  });
  return { ...result, warnings };
}

export const extract = (path, options = {}, context = {}) =>
  call('extract', { path, out: outPath(), ...options }, context);
