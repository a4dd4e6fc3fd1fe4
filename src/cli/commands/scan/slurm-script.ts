import { ProblemError } from '@/api/problem';

type Directives = Readonly<Record<string, string | number | undefined>>;

export interface SlurmJob {
  /** Where the shares and the logs go. */
  readonly folder: string;
  /** Where the commands run, which relative paths start from. */
  readonly workingFolder: string;
  /** The words that start Boresight. */
  readonly program: readonly string[];
  readonly shares: { readonly count: number; readonly toRun: readonly number[] };
  /** The `sbatch` options of both jobs. Their values must need no quoting. */
  readonly resources: Directives;
  /** The flags of the scan, but for its share and its output. */
  readonly scanFlags: readonly string[];
  readonly inputs: readonly string[];
  readonly mergeFlags: readonly string[];
}

function refusal(name: string, what: string): ProblemError {
  return new ProblemError(
    'usage',
    `${JSON.stringify(name)} holds ${what}, which Slurm cannot carry. Rename it.`,
  );
}

/** One word to the shell. Without line ends, no name can close a here-document or begin a directive. */
function quote(word: string): string {
  if (/\p{Cc}/u.test(word)) throw refusal(word, 'a control character');
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** Slurm reads the whole path of a log as a pattern, in which `%` and `\` have meanings. */
function logFlag(folder: string, pattern: string): string {
  if (folder.includes('\\')) throw refusal(folder, 'a backslash');
  return quote(`--output=${folder.replaceAll('%', '%%')}/${pattern}`);
}

/** `0-2,5` for 0, 1, 2 and 5. */
function ranges(indices: readonly number[]): string {
  const starts = indices.filter((index, at) => indices[at - 1] !== index - 1);
  const ends = indices.filter((index, at) => indices[at + 1] !== index + 1);
  return starts.map((start, at) => (start === ends[at] ? start : `${start}-${ends[at]!}`)).join(',');
}

/** A shell function that submits one job and prints its id. `flags` and `words` are already quoted. */
function submitter(
  job: SlurmJob,
  name: string,
  flags: string[],
  directives: Directives,
  words: string[],
): string {
  const all = Object.entries<Directives[string]>({
    'job-name': `boresight-${name}`,
    ...directives,
    ...job.resources,
  });
  return [
    `submit_${name}() {`,
    `sbatch --parsable ${flags.join(' ')} <<'END_OF_JOB'`,
    '#!/bin/sh',
    ...all.flatMap(([key, set]) => (set === undefined ? [] : [`#SBATCH --${key}=${set}`])),
    `cd ${quote(job.workingFolder)} || exit 1`,
    `exec ${job.program.map(quote).join(' ')} ${words.join(' \\\n  ')}`,
    'END_OF_JOB',
    '}',
    `${name}=$(submit_${name})`,
    `echo "${name} $${name}"`,
  ].join('\n');
}

/** A shell script that submits the shares as an array, then a merge that waits for them, and prints both ids. */
export function slurmScript(job: SlurmJob): string {
  const { count, toRun } = job.shares;
  const folder = quote(job.folder);
  const scan = submitter(job, 'scan', [logFlag(job.folder, 'share-%a.log')], { array: ranges(toRun) }, [
    'scan --resume --overwrite',
    `--shard="$SLURM_ARRAY_TASK_ID/${count}"`,
    `--out=${folder}/"share-$SLURM_ARRAY_TASK_ID.zarr"`,
    ...[...job.scanFlags, '--', ...job.inputs].map(quote),
  ]);
  // On a federation, the cluster's name follows the id after a semicolon.
  const afterScan =
    toRun.length > 0 ? ['--dependency="afterok:${scan%%;*}"', '--kill-on-invalid-dep=yes'] : [];
  const merge = submitter(job, 'merge', [...afterScan, logFlag(job.folder, 'merge.log')], {}, [
    'merge-scans',
    ...job.mergeFlags.map(quote),
    `${folder}/share-*.zarr`,
  ]);
  const steps = [`#!/bin/sh\nset -eu\nmkdir -p ${folder}`, ...(toRun.length > 0 ? [scan] : []), merge];
  return `${steps.join('\n\n')}\n`;
}
