import { ProblemError } from '@/api/problem';

export interface SlurmJob {
  /** Where the logs go. */
  readonly folder: string;
  /** Where the commands run, which relative paths start from. */
  readonly workingFolder: string;
  /** The words that start Boresight. */
  readonly program: readonly string[];
  readonly shares: { readonly count: number; readonly toRun: readonly number[] };
  /** The `sbatch` options of both jobs. Their values must need no quoting. */
  readonly resources: Readonly<Record<string, string | number | undefined>>;
  /** The flags of the scan, but for its share and its output. */
  readonly scanFlags: readonly string[];
  readonly inputs: readonly string[];
  readonly mergeFlags: readonly string[];
}

/** One word to the shell. Without line ends, no name can close a here-document or begin a directive. */
export function quote(word: string): string {
  if (/\p{Cc}/u.test(word)) {
    throw new ProblemError(
      'usage',
      `${JSON.stringify(word)} holds a control character, which a Slurm script cannot carry. Rename it.`,
    );
  }
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** `0-2,5` for 0, 1, 2 and 5. */
function ranges(indices: readonly number[]): string {
  const starts = indices.filter((index, at) => indices[at - 1] !== index - 1);
  const ends = indices.filter((index, at) => indices[at + 1] !== index + 1);
  return starts.map((start, at) => (start === ends[at] ? start : `${start}-${ends[at]!}`)).join(',');
}

function submission(job: SlurmJob, sbatch: string, directives: SlurmJob['resources'], words: string[]) {
  const given = Object.entries({ ...directives, ...job.resources }).filter(([, set]) => set !== undefined);
  return [
    `${sbatch} <<'END_OF_JOB'`,
    '#!/bin/sh',
    ...given.map(([name, set]) => `#SBATCH --${name}=${set!}`),
    `cd ${quote(job.workingFolder)} || exit 1`,
    `exec ${job.program.map(quote).join(' ')} ${words.join(' \\\n  ')}`,
    'END_OF_JOB',
  ];
}

/** A shell script that submits the shares as an array, then a merge that waits for them, and prints both ids. */
export function slurmScript(job: SlurmJob): string {
  const { count, toRun } = job.shares;
  const folder = quote(job.folder);
  const array = submission(
    job,
    'sbatch --parsable >array.id',
    { 'job-name': 'boresight-scan', array: ranges(toRun), output: 'share-%a.log' },
    [
      'scan --resume --overwrite',
      `--shard="$SLURM_ARRAY_TASK_ID/${count}"`,
      `--out=${folder}/"share-$SLURM_ARRAY_TASK_ID.zarr"`,
      ...[...job.scanFlags, '--', ...job.inputs].map(quote),
    ],
  );
  const afterArray = '--dependency="afterok:$(cut -d";" -f1 array.id)" --kill-on-invalid-dep=yes';
  const merge = submission(
    job,
    `sbatch --parsable ${toRun.length > 0 ? `${afterArray} ` : ''}>merge.id`,
    { 'job-name': 'boresight-merge', output: 'merge.log' },
    ['merge-scans', ...job.mergeFlags.map(quote), `${folder}/share-*.zarr`],
  );
  const steps = [
    ['#!/bin/sh', 'set -eu', `mkdir -p ${folder}`, `cd ${folder}`],
    toRun.length > 0 ? [...array, 'echo "array $(cat array.id)"'] : [],
    [...merge, 'echo "merge $(cat merge.id)"'],
  ];
  return steps.flatMap((lines) => (lines.length > 0 ? [`${lines.join('\n')}\n`] : [])).join('\n');
}
