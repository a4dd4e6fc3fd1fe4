import { createHash } from 'node:crypto';
import { mkdir, readdir, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import type { DatasetKindName } from '@/api/datasets/methods';
import { isUrl } from '@/api/paths';
import { ProblemError, toProblem } from '@/api/problem';
import { VERSION } from '@/api/version';
import { canonicalPath, exists, isWithin, stampOf } from './locations';
import { lockOutput } from './lock';

/** Marks a partial folder as ours, and holds the fingerprint of the job that was writing it. */
const JOB_FILE = '.boresight-job';

export interface FileOutput {
  readonly out: string;
  readonly overwrite: boolean;
  /** Every file or store that the job reads. The output may not be, hold or lie inside one. */
  readonly inputs: readonly string[];
}

export interface StoreOutput extends FileOutput {
  readonly kind: DatasetKindName;
  /** The options that shape the result. */
  readonly options: Readonly<Record<string, unknown>>;
  /** Set by jobs that can be continued: their partial outlives a failure, and `true` continues it. */
  readonly resume?: boolean;
}

/**
 * Writes a store as `OUT.partial` under a lock, and renames it when `write` has returned.
 * An earlier output stays whole until then. A job that can tell that the output is already its own,
 * as after a kill that came just after the rename, gives its result from `reuse` and writes nothing.
 */
export function writeStore<T>(
  output: StoreOutput,
  write: (folder: string, state: { readonly resumed: boolean }) => Promise<T>,
  reuse?: () => Promise<T | undefined>,
): Promise<T> {
  return withClaim(output, async (out) => {
    await restoreReplaced(out);
    const earlier = await reuse?.();
    if (earlier !== undefined) {
      await rm(join(out, JOB_FILE), { force: true });
      return earlier;
    }
    await checkReplaceable(output, out);
    const partial = `${out}.partial`;
    const resumed = await preparePartial(output, partial);
    let result: T;
    try {
      result = await write(partial, { resumed });
      // Without its mark, this is not the folder that was begun: a drive went away meanwhile.
      await stat(join(partial, JOB_FILE));
    } catch (error) {
      if (output.resume === undefined) await removePartial(partial).catch(() => undefined);
      throw error;
    }
    if (await exists(out)) {
      await writeFile(join(out, JOB_FILE), '');
      await rename(out, `${out}.replaced`);
    }
    await rename(partial, out);
    await rm(join(out, JOB_FILE));
    await restoreReplaced(out);
    return result;
  });
}

/** The same for a single file, such as a CSV, a picture or a zip: `write` gets the path to fill. */
export function writeSingleFile<T>(output: FileOutput, write: (path: string) => Promise<T>): Promise<T> {
  return withClaim(output, async (out) => {
    if (await exists(out)) {
      if (!output.overwrite) throw alreadyExists(output);
      if (!(await stat(out)).isFile()) throw otherKind(output, 'a file');
    }
    const partial = `${out}.partial`;
    try {
      const result = await write(partial);
      await rename(partial, out);
      return result;
    } finally {
      await rm(partial, { force: true }).catch(() => undefined);
    }
  });
}

/** Throws what `writeStore` would throw before it begins, and writes nothing: for a job that runs later. */
export async function checkOutput(output: StoreOutput): Promise<void> {
  await checkApartFromInputs(output);
  await checkReplaceable(output, resolve(output.out));
}

/** Changes with the inputs, the options and the version. */
export async function fingerprintOf(job: Pick<StoreOutput, 'kind' | 'inputs' | 'options'>): Promise<string> {
  const stamps = await Promise.all(job.inputs.map(stampOf));
  const facts = JSON.stringify([VERSION, job.kind, stamps, job.options]);
  return createHash('sha256').update(facts).digest('hex');
}

async function withClaim<T>(output: FileOutput, work: (out: string) => Promise<T>): Promise<T> {
  const out = resolve(output.out);
  await checkApartFromInputs(output);
  try {
    await mkdir(dirname(out), { recursive: true });
    const release = await lockOutput(out);
    try {
      return await work(out);
    } finally {
      await release();
    }
  } catch (error) {
    // A failed write names no file of its own.
    const { kind, message } = toProblem(error, output.out);
    throw kind === 'bug'
      ? error
      : new ProblemError(kind, message.replace('.partial.lock', ''), { cause: error });
  }
}

async function checkApartFromInputs({ out, inputs }: FileOutput): Promise<void> {
  if (isUrl(out))
    throw new ProblemError('usage', `${out} is a URL, which is read-only. Write to a local path.`);
  const written = await Promise.all([out, `${resolve(out)}.partial`].map(canonicalPath));
  for (const input of inputs.filter((location) => !isUrl(location))) {
    const read = await canonicalPath(input);
    if (written.some((path) => isWithin(path, read) || isWithin(read, path))) {
      throw new ProblemError(
        'usage',
        `The output ${out} overlaps the input ${input}, and inputs are never changed. Write somewhere else.`,
      );
    }
  }
}

function alreadyExists({ out }: FileOutput): ProblemError {
  return new ProblemError('exists', `${out} already exists. Choose another name, or use --overwrite.`);
}

function otherKind({ out }: FileOutput, expected: string): ProblemError {
  return new ProblemError(
    'exists',
    `${out} exists and is not ${expected}, so --overwrite will not replace it. Choose another name.`,
  );
}

async function checkReplaceable(output: StoreOutput, out: string): Promise<void> {
  if (!(await exists(out))) return;
  const isFolder = (await stat(out)).isDirectory();
  if (isFolder && (await readdir(out)).length === 0) return;
  if (!output.overwrite) throw alreadyExists(output);
  const { recogniseDataset } = await import('./registry');
  const kind = isFolder ? await recogniseDataset(out).catch(() => null) : null;
  if (kind !== output.kind) throw otherKind(output, `a dataset of the kind "${output.kind}"`);
}

/** Ends a replacement, also one that was killed between its two renames. */
async function restoreReplaced(out: string): Promise<void> {
  const replaced = `${out}.replaced`;
  if (!(await exists(replaced))) return;
  if ((await exists(out)) || !(await exists(join(replaced, JOB_FILE)))) return removePartial(replaced);
  await rename(replaced, out);
  await rm(join(out, JOB_FILE));
}

async function preparePartial(output: StoreOutput, partial: string): Promise<boolean> {
  const fingerprint = await fingerprintOf(output);
  if (await exists(partial)) {
    const earlier = await readFile(join(partial, JOB_FILE), 'utf8').catch(() => '');
    if (output.resume && earlier === fingerprint) return true;
    if (output.resume && earlier !== '') {
      throw new ProblemError(
        'invalid',
        `${output.out}.partial was begun with other inputs, options or another version, so it cannot be ` +
          'resumed. Repeat the first command exactly, or leave out --resume to start afresh.',
      );
    }
    await removePartial(partial);
  }
  await mkdir(partial);
  await writeFile(join(partial, JOB_FILE), fingerprint);
  return false;
}

/** Removes a folder only if it is ours. Its mark goes last, so that a kill leaves it still ours. */
async function removePartial(folder: string): Promise<void> {
  const names = await readdir(folder);
  if (names.length > 0 && !names.includes(JOB_FILE)) {
    throw new ProblemError(
      'exists',
      `${folder} is in the way, and Boresight did not make it. Move it, or choose another output.`,
    );
  }
  // Emptied first, so that what a kill leaves of it is never resumed.
  await writeFile(join(folder, JOB_FILE), '');
  for (const name of names.filter((entry) => entry !== JOB_FILE)) {
    await rm(join(folder, name), { recursive: true, force: true });
  }
  await rm(folder, { recursive: true, force: true });
}
