import { spawnSync } from 'node:child_process';
import { z } from 'zod';
import { flagOf, option, type OptionValues, pickOptions } from '@/api/options';
import { ProblemError } from '@/api/problem';
import { scannedOptions, MOST_SHARDS, scanOptions } from '@/api/scan/options';
import type { Shares } from '@/api/scan/types';
import { flagsOf } from '@/api/scan/words';
import { counted } from '@/api/words';
import { value } from '@/api/values';
import type { Invocation } from '../../command';
import { slurmScript } from './slurm-script';

/** What `sh` exits with when it cannot find a program. */
const NOT_FOUND = 127;

const matching = (placeholder: string, pattern: RegExp, complaint: string) => ({
  ...value.text(placeholder),
  schema: z.string().regex(pattern, complaint),
});
const slurmName = matching('NAME', /^[\w.,@:+-]+$/, 'may hold only letters, digits and _ . , @ : + -');

export const slurmOptions = {
  slurm: option(value.boolean(), {
    default: false,
    help: 'Submit the scan to Slurm, as a job array and a merge. Repeat it to rerun the shares that failed.',
  }),
  shards: option(value.integer({ min: 1, max: MOST_SHARDS }), {
    help: 'With --slurm: how many shares.',
    otherwise: 'one per run, and more for long runs',
  }),
  partition: option(slurmName, { help: 'With --slurm: the partition.' }),
  account: option(slurmName, { help: 'With --slurm: the account to charge.' }),
  timeLimit: option(matching('TIME', /^(\d+-)?\d+(:\d+){0,2}$/, 'must be minutes, H:MM:SS or DAYS-HOURS'), {
    help: 'With --slurm: the time limit of each share, and of the merge.',
  }),
  memory: option(matching('SIZE', /^\d+[KMGT]?$/i, 'must be a size such as 2G'), {
    help: 'With --slurm: the memory of each job.',
  }),
  printScript: option(value.boolean(), { help: 'With --slurm: print the script, and submit nothing.' }),
};

type Declared = typeof scanOptions & typeof slurmOptions;

export function checkSlurmOptions(options: OptionValues<Declared>): void {
  const { slurm, ...rest } = pickOptions(slurmOptions, options);
  const [stray] = Object.keys(rest);
  if (!slurm && stray) throw new ProblemError('usage', `${flagOf(stray)} needs --slurm.`);
  if (slurm && options.shard) {
    throw new ProblemError('usage', '--slurm chooses the shares itself. Use --shards N in place of --shard.');
  }
}

export async function submitScan({ args, options, call, print }: Invocation<Declared>): Promise<void> {
  const { out, shards, workers = 1 } = options;
  if (out === undefined) throw new ProblemError('usage', '--slurm needs --out, to name the merged store.');
  const plan = await call('scan.shares', {
    ...pickOptions(scanOptions, options),
    paths: [...args],
    out,
    shards,
  });
  const toRun = plan.shares.flatMap(({ isDone }, index) => (isDone ? [] : [index]));
  const script = slurmScript({
    folder: plan.folder,
    workingFolder: process.cwd(),
    program: [
      ...(process.versions.electron ? ['env', 'ELECTRON_RUN_AS_NODE=1'] : []),
      ...process.argv.slice(0, 2),
    ],
    shares: { count: plan.shares.length, toRun },
    resources: {
      'cpus-per-task': workers,
      partition: options.partition,
      account: options.account,
      time: options.timeLimit,
      mem: options.memory,
    },
    scanFlags: [`--workers=${workers}`, ...flagsOf(scannedOptions, options)],
    inputs: args,
    mergeFlags: [`--workers=${workers}`, `--out=${out}`, ...(options.overwrite ? ['--overwrite'] : [])],
  });
  const facts = { out, folder: plan.folder, shards: plan.shares.length, toRun };
  if (options.printScript) {
    print({ ...facts, script }, () => script.trimEnd());
    return;
  }
  const jobs = submit(script);
  print({ ...facts, ...jobs }, () => describe(plan, toRun, jobs, out));
}

interface Jobs {
  readonly arrayJob: number | null;
  readonly mergeJob: number | null;
}

function submit(script: string): Jobs {
  const { status, stdout, stderr, error } = spawnSync('/bin/sh', { input: script, encoding: 'utf8' });
  if (status === NOT_FOUND || (error && status === null)) {
    throw new ProblemError(
      'system',
      "Slurm's sbatch was not found. Run this on the cluster's login node, or use --print-script.",
    );
  }
  const idOf = (job: string) => Number(new RegExp(`^${job} (\\d+)`, 'm').exec(stdout)?.[1]) || null;
  const jobs = { arrayJob: idOf('scan'), mergeJob: idOf('merge') };
  if (status === 0) return jobs;
  const remedy = jobs.arrayJob
    ? `The shares run as job ${jobs.arrayJob}; repeat the command when they have ended, to merge them.`
    : 'Check --partition, --account, --time-limit, --memory and --workers.';
  throw new ProblemError(
    'system',
    `Slurm refused the job (${stderr.trim().replace(/\s+/g, ' ')}). ${remedy}`,
  );
}

function describe(plan: Shares, toRun: number[], { arrayJob, mergeJob }: Jobs, out: string): string {
  const all = `${counted(plan.shares.length, 'share')} of ${counted(plan.events, 'event')}`;
  return [
    arrayJob ? `Job ${arrayJob} scans ${toRun.length} of the ${all}.` : `The ${all} are done already.`,
    `Job ${String(mergeJob)} merges them into ${out}. Shares and logs are in ${plan.folder}.`,
    'If a share fails, repeat this command: it submits only what is left.',
  ].join('\n');
}
