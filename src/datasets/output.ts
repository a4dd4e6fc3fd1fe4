import { createHash } from 'node:crypto';
import { lstat, mkdir, readdir, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import type { DatasetKindName } from '@/api/datasets/methods';
import { isUrl } from '@/api/urls';
import { ProblemError, toProblem } from '@/api/problem';
import { VERSION } from '@/api/version';
import { canonicalPath, exists, isWithin, stampOf } from './locations';
import { lockOutput } from './lock';
import { beginPartial, fingerprintIn, JOB_FILE, putInPlace, removePartial, restoreReplaced } from './partial';

export interface FileOutput {
  readonly out: string;
  readonly overwrite: boolean;
  /** Every file or store that the job reads. The output may not be, hold or lie inside one. */
  readonly inputs: readonly string[];
  /** A job that is cancelled during its last step must not put its result in place either. */
  readonly signal?: AbortSignal;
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
      output.signal?.throwIfAborted();
    } catch (error) {
      if (output.resume === undefined) await removePartial(partial).catch(() => undefined);
      throw error;
    }
    await putInPlace(partial, out);
    return result;
  });
}

/**
 * The same for a single file, such as a CSV, a picture or a zip: `write` gets the path to fill.
 * That lies in a folder `OUT.partial`, whose mark tells what a killed job left from a user's own file.
 */
export function writeSingleFile<T>(output: FileOutput, write: (path: string) => Promise<T>): Promise<T> {
  return withClaim(output, async (out) => {
    if (await exists(out)) {
      if (!output.overwrite) throw alreadyExists(output);
      if (!(await stat(out)).isFile()) throw otherKind(output, 'a file');
    }
    const partial = `${out}.partial`;
    await beginPartial(partial, '');
    try {
      const result = await write(draftOf(out));
      output.signal?.throwIfAborted();
      await rename(draftOf(out), out);
      return result;
    } finally {
      await removePartial(partial).catch(() => undefined);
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

/** An output that is a link is written where that leads, which may be a larger drive. */
async function placeOf({ out }: Pick<FileOutput, 'out'>): Promise<string> {
  const isLink = (await lstat(resolve(out)).catch(() => undefined))?.isSymbolicLink();
  return isLink ? canonicalPath(out) : resolve(out);
}

const draftOf = (out: string) => join(`${out}.partial`, basename(out));

async function withClaim<T>(output: FileOutput, work: (out: string) => Promise<T>): Promise<T> {
  await checkApartFromInputs(output);
  const out = await placeOf(output);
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
    if (kind === 'bug') throw error;
    throw new ProblemError(kind, namingOutput(message, out), { cause: error });
  }
}

/** A system error begins with the path that failed. The user chose the output, and none of its working files. */
function namingOutput(message: string, out: string): string {
  const partial = `${out}.partial`;
  const workingFiles = [`${partial}.lock`, draftOf(out), join(partial, JOB_FILE), partial];
  const named = workingFiles.find((path) => message.startsWith(`${path}: `));
  return named ? out + message.slice(named.length) : message;
}

async function checkApartFromInputs({ out, inputs }: FileOutput): Promise<void> {
  if (isUrl(out))
    throw new ProblemError('usage', `${out} is a URL, which is read-only. Write to a local path.`);
  const place = await placeOf({ out });
  const written = await Promise.all(
    ['', '.partial', '.replaced'].map((ending) => canonicalPath(place + ending)),
  );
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

/** Gives whether an earlier partial is continued. */
async function preparePartial(output: StoreOutput, partial: string): Promise<boolean> {
  const fingerprint = await fingerprintOf(output);
  const earlier = output.resume ? await fingerprintIn(partial) : '';
  if (earlier === fingerprint) return true;
  if (earlier !== '') {
    throw new ProblemError(
      'invalid',
      `${output.out}.partial was begun with other inputs, options or another version, so it cannot be ` +
        'resumed. Repeat the first command exactly, or leave out --resume to start afresh.',
    );
  }
  await beginPartial(partial, fingerprint);
  return false;
}
