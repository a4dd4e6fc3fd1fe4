import { existsSync, mkdirSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { lockOutput } from '@/datasets/lock';
import { commitRows } from '@/datasets/scan/write';
import { scratchFolder } from '../support/files';
import { describeNeeding } from '../support/needs';
import { boresight, boresightJson, CLI, runProgram } from '../support/run';
import { afterTenReplies, contentsOf, interrupted, smallRun, started } from './support';

const EVENTS = 300;
const folder = scratchFolder();
const at = (name) => join(folder, name);
const run = at('run.zarr');
const scan = (out, ...flags) => ['scan', run, '--method', 'plain', '--workers', 1, '--out', out, ...flags];
const leftBeside = (name) => readdirSync(folder).filter((entry) => entry.startsWith(name));
let whole, results, inputBefore;

async function expectResumes(out) {
  const resumed = await boresightJson(...scan(out, '--resume'));
  expect(resumed.results).toEqual(results);
  expect(contentsOf(out)).toEqual(whole);
  expect(contentsOf(run)).toEqual(inputBefore);
  return resumed;
}

const cancelled = (out) => interrupted(scan(out), (child) => child.kill('SIGINT'));

beforeAll(async () => {
  inputBefore = contentsOf(await smallRun(run, '--events', EVENTS));
  ({ results } = await boresightJson(...scan(at('whole.zarr'))));
  whole = contentsOf(at('whole.zarr'));
});

describeNeeding(['linux'], 'a scan that is stopped', () => {
  it('resumes to the bytes of an unbroken scan after kills at random moments', async () => {
    const out = at('killed.zarr');
    for (const delayMs of fc.sample(fc.noBias(fc.integer({ min: 0, max: 700 })), 8).sort((a, b) => a - b)) {
      const job = started(...scan(out, '--resume'));
      const hasBegun = () => existsSync(`${out}.partial/zarr.json`) || job.child.exitCode !== null;
      while (!hasBegun()) await sleep(2);
      await sleep(delayMs);
      job.child.kill('SIGKILL');
      expect((await job.ended).status ?? 0).toBe(0);
    }
    await expectResumes(out);
    expect(leftBeside('killed')).toEqual(['killed.zarr']);
  });

  it('keeps a partial that can be read when cancelled, and resumes it only with the same options', async () => {
    const out = at('cancelled.zarr');
    const { status, stdout, stderr } = await cancelled(out);
    expect([status, stderr]).toEqual([1, expect.stringContaining('--resume continues it')]);
    const printed = JSON.parse(stdout);
    expect(printed.complete).toBe(false);
    const partial = await boresightJson('review', `${out}.partial`);
    expect(partial.results.map(({ peak }) => peak)).toEqual(printed.results.map(({ peak }) => peak));
    expect((await boresight(...scan(out, '--resume', '--step', 2))).stderr).toContain('cannot be resumed');

    // Between the two polarisations of an event, and with the lock of a chunk left behind.
    await commitRows(`${out}.partial`, 3);
    writeFileSync(`${out}.partial/phi/c/.0.lock`, 'half');
    expect((await expectResumes(out)).resumedRows).toBe(3);
  });

  it('repeats the rows that a power cut has spoilt', async () => {
    const out = at('spoilt.zarr');
    await cancelled(out);
    writeFileSync(`${out}.partial/theta/c/0`, '');
    expect((await expectResumes(out)).resumedRows).toBe(0);
  });

  it('has nothing to do when it had in fact finished', async () => {
    expect((await expectResumes(at('whole.zarr'))).resumedRows).toBe(2 * EVENTS);
    expect((await boresight(...scan(at('whole.zarr'), '--resume', '--step', 2))).stderr).toContain(
      'already exists',
    );
  });
});

describeNeeding(['linux'], 'a fault of the machine', () => {
  it('stops the scan when the events vanish, and calls none of them damaged', async () => {
    const { status, stderr } = await interrupted(scan(at('vanished.zarr')), () =>
      renameSync(run, at('away')),
    );
    renameSync(at('away'), run);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/run\.zarr.*drive is connected/)]);
    await expectResumes(at('vanished.zarr'));
  });

  it("stops the scan when the output's drive vanishes, without making its folder again", async () => {
    mkdirSync(at('drive'));
    const ended = await interrupted(scan(at('drive/scan.zarr')), () =>
      renameSync(at('drive'), at('unplugged')),
    );
    expect(ended).toMatchObject({ status: 1, stderr: expect.stringContaining('drive is connected') });
    expect(existsSync(at('drive'))).toBe(false);
  });

  it.each(['whole.zarr', 'full.csv'])(
    'leaves earlier results whole when there is no room for %s',
    async (name) => {
      const limited = ['-c', 'ulimit -f 4; exec "$@"', 'sh', process.execPath, CLI];
      const ended = await runProgram('sh', [...limited, ...scan(at(name), '--overwrite')]);
      expect(ended).toMatchObject({ status: 1, stderr: expect.stringContaining('Write to another drive') });
      expect(contentsOf(at('whole.zarr'))).toEqual(whole);
      expect(leftBeside('full')).toEqual([]);
    },
  );

  it('names a folder that cannot be written to', async () => {
    mkdirSync(at('closed'), { mode: 0o555 });
    // Root is bound by permissions only without this capability.
    const unprivileged = process.getuid() === 0 ? ['setpriv', '--bounding-set=-dac_override'] : [];
    const [program, ...args] = [...unprivileged, process.execPath, CLI, ...scan(at('closed/scan.zarr'))];
    const complaint = expect.stringContaining(`${at('closed/scan.zarr')}: permission was denied`);
    expect(await runProgram(program, args)).toMatchObject({ status: 1, stderr: complaint });
  });

  it('reports a worker that dies, and resumes', async () => {
    const ended = await runProgram(process.execPath, [
      ...afterTenReplies('process.exit(3);'),
      CLI,
      ...scan(at('died.zarr')),
    ]);
    expect(ended).toMatchObject({ status: 1, stderr: expect.stringContaining('A worker stopped') });
    await expectResumes(at('died.zarr'));
  });
});

describe('one output', () => {
  it('is refused to a second process while the first goes on', async () => {
    const first = await interrupted(scan(at('shared.zarr')), async () => {
      const second = await boresight(...scan(at('shared.zarr'), '--resume', '--overwrite'));
      expect(second).toMatchObject({
        status: 1,
        stderr: expect.stringContaining('being written by another job'),
      });
    });
    expect(first.status).toBe(0);
    expect(contentsOf(at('shared.zarr'))).toEqual(whole);
  });

  it('goes to exactly one of those who find its lock abandoned', async () => {
    for (let round = 0; round < 20; round++) {
      writeFileSync(at('contested.partial.lock'), `${2 ** 30} ${hostname()}`);
      const claims = await Promise.allSettled(
        [0, 0, 1, 1, 2].map((ms) => sleep(ms).then(() => lockOutput(at('contested')))),
      );
      const releases = claims.flatMap((claim) => (claim.status === 'fulfilled' ? [claim.value] : []));
      expect(releases).toHaveLength(1);
      await releases[0]();
    }
  });
});
