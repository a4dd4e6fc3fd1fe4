import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { withSlurm } from '../support/environment';
import { scratchFolder } from '../support/files';
import { describeNeeding } from '../support/needs';
import { CLI, jsonFrom, runProgram } from '../support/run';
import { contentsOf, QUICK, smallRun } from './support';

const folder = join(scratchFolder(), "it's 100%j, $(touch hacked)");
const at = (name) => join(folder, name);
const runs = ['a `touch hacked`.zarr', '-b "; touch hacked; ".zarr'];
const scan = (out, ...flags) => [
  CLI,
  'scan',
  ...QUICK,
  '--phi-range=-10:200',
  '--no-remove-carriers',
  '--out',
  out,
  ...flags,
  '--',
  ...runs,
];
const inFolder = (program, args, env = {}) =>
  runProgram(program, args, { cwd: folder, env: { ...process.env, ...env } });

beforeAll(async () => {
  mkdirSync(folder);
  await Promise.all(runs.map((run, index) => smallRun(at(run), '--events', 5, '--run', index)));
});

describeNeeding(['linux'], 'scan --slurm', () => {
  /** Runs with a PATH that holds only these scripts and mkdir. */
  async function withTools(tools, args) {
    const bin = scratchFolder();
    const mkdir = `PATH='${process.env.PATH}' exec mkdir "$@"`;
    for (const [name, body] of Object.entries({ mkdir, ...tools })) {
      writeFileSync(join(bin, name), `#!/bin/sh\n${body}\n`);
      chmodSync(join(bin, name), 0o755);
    }
    return inFolder(process.execPath, args, { PATH: bin });
  }

  it('prints the script, with the resources asked for, and writes nothing', async () => {
    const resources = ['--partition', 'long', '--account', 'pueo', '--time-limit', '2:00:00', '--shards', 4];
    const { stdout } = await withTools({}, scan('printed.zarr', '--slurm', '--print-script', ...resources));
    for (const directive of ['partition=long', 'account=pueo', 'time=2:00:00']) {
      expect(stdout.split(`\n#SBATCH --${directive}\n`)).toHaveLength(3);
    }
    expect(stdout).toContain('#SBATCH --array=0-3\n');
    expect(stdout).toContain('--dependency="afterok:');
    expect(readdirSync(folder).sort()).toEqual([...runs].sort());
  });

  it.each([
    ['out.zarr', ['--partition', 'a\n#SBATCH --x'], 'may hold only'],
    ['out\nEND_OF_JOB\n.zarr', [], 'control character'],
    [join(runs[0], 'out.zarr'), [], 'overlaps the input'],
  ])('refuses %j %j', async (out, flags, complaint) => {
    const refusal = await withTools({}, scan(out, '--slurm', ...flags));
    expect(refusal).toMatchObject({ status: 2, stderr: expect.stringContaining(complaint) });
  });

  it('says when there is no Slurm, and passes on a refusal', async () => {
    expect((await withTools({}, scan('none.zarr', '--slurm'))).stderr).toContain('sbatch was not found');
    const refused = await withTools(
      { sbatch: 'echo invalid account >&2; exit 1' },
      scan('none.zarr', '--slurm'),
    );
    expect(refused).toMatchObject({ status: 1, stderr: expect.stringContaining('(invalid account)') });
  });
});

describeNeeding(['slurm'], 'a real Slurm cluster', () => {
  it('reruns a failed share alone, and merges into the bytes of a local scan', async () => {
    jsonFrom(await inFolder(process.execPath, scan('local.zarr', '--json')));
    const submit = scan(
      'cluster.zarr',
      '--slurm',
      '--shards',
      3,
      '--partition',
      'main',
      '--time-limit',
      5,
      '--json',
    );
    const { folder: shares } = jsonFrom(
      await inFolder(process.execPath, submit.toSpliced(2, 0, '--print-script')),
    );
    mkdirSync(shares);
    writeFileSync(join(shares, 'share-1.zarr'), 'in the way');
    const session = `set -e
      drain() { while [ -n "$(squeue --noheader)" ]; do sleep 0.5; done; }
      "$@" >first.json; drain
      test ! -e cluster.zarr
      rm "$SHARES/share-1.zarr"
      "$@" >second.json; drain`;
    const ended = await inFolder(withSlurm, ['sh', '-c', session, 'sh', process.execPath, ...submit], {
      SHARES: shares,
    });
    expect(ended).toMatchObject({ status: 0 });

    const toRun = (name) => JSON.parse(readFileSync(at(name), 'utf8')).toRun;
    expect([toRun('first.json'), toRun('second.json')]).toEqual([[0, 1, 2], [1]]);
    expect(readFileSync(join(shares, 'merge.log'), 'utf8')).toContain('Merged 3 shares');
    expect(contentsOf(at('cluster.zarr'))).toEqual(contentsOf(at('local.zarr')));
    expect([at('hacked'), join(shares, 'hacked')].filter(existsSync)).toEqual([]);
  });
});
