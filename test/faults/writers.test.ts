// Every command that writes a store, under every fault of the machine. An earlier result is there each time.
import { existsSync, mkdirSync, readdirSync, renameSync, chmodSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { simulateRun } from '../calibration/small-run';
import { makeMeasurementSets } from '../holography/support';
import { writeGainTable } from '../locit/gain-table';
import { contentsOf } from '../scan/support';
import { scratchFolder } from '../support/files';
import { describeNeeding } from '../support/needs';
import { boresight, CLI, runProgram, UNPRIVILEGED } from '../support/run';

const inputs = {};

const COMMANDS = {
  simulate: () => ['simulate', '--events', 3, '--samples', 64],
  import: () => ['import', inputs.text, '--geometry', join(inputs.text, '../array.csv')],
  skymap: () => ['skymap', inputs.events, '--events', '1:2', '--method', 'plain', '--step', 10],
  scan: () => ['scan', inputs.events, '--events', '1:8', '--method', 'plain', '--step', 10],
  calibrate: () => ['calibrate', inputs.events, '--pol', 'V'],
  'extract-locit': () => ['extract-locit', inputs.gains],
  locit: () => ['locit', inputs.gains],
  'extract-pointing': () => ['extract-pointing', inputs.ms],
  'extract-holog': () => ['extract-holog', inputs.ms, '--point-name', inputs.pointing],
  'zarr copy': () => ['zarr', 'copy', inputs.events],
};

function writeTextEvents() {
  const folder = join(scratchFolder(), 'text');
  mkdirSync(folder);
  writeFileSync(join(folder, '../array.csv'), 'channel,x_m,y_m,z_m\na,0,0,0\nb,1,0,0\n');
  const rows = Array.from({ length: 16 }, (_, at) => `${at} ${Math.sin(at)} ${Math.cos(at)}`);
  for (const event of [1, 2])
    writeFileSync(join(folder, `event${event}.waveform`), ['# time a b', ...rows].join('\n'));
  return folder;
}

/** A store's files without the mark that a killed job may leave in it. */
function resultIn(folder) {
  return Object.fromEntries(Object.entries(contentsOf(folder)).filter(([name]) => name !== '.boresight-job'));
}

function expectClearFailure({ status, stderr }, message) {
  expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringMatching(message) });
  expect(stderr).not.toMatch(/^\s+at |internal error/m);
}

describeNeeding(['linux', 'python'], 'a command that writes', () => {
  beforeAll(async () => {
    inputs.events = join(scratchFolder(), 'run.zarr');
    await simulateRun(inputs.events);
    inputs.text = writeTextEvents();
    inputs.gains = (await writeGainTable()).path;
    inputs.ms = (await makeMeasurementSets({ small: {} })).small;
    inputs.pointing = join(scratchFolder(), 'small.point.zarr');
    await boresight('extract-pointing', inputs.ms, '--out', inputs.pointing);
  });

  describe.each(Object.keys(COMMANDS))('%s', (name) => {
    const drive = join(scratchFolder(), 'drive');
    const out = join(drive, 'out.zarr');
    const args = (to = out) => [...COMMANDS[name](), '--out', to, '--overwrite'];
    const inputsNow = () => Object.values(inputs).map(contentsOf);
    let changes, earlier, inputsBefore;

    function under(action, at = 0, counter = join(scratchFolder(), 'changes')) {
      const env = { ...process.env, FAULT: JSON.stringify({ folder: drive, counter, action, at }) };
      return runProgram(process.execPath, ['-r', resolve('test/faults/inject.cjs'), CLI, ...args()], { env });
    }

    function expectNothingLost() {
      // Between the two renames of a replacement, the earlier result is whole under another name.
      expect(resultIn(existsSync(out) ? out : `${out}.replaced`)).toEqual(earlier);
      expect(inputsNow()).toEqual(inputsBefore);
    }

    beforeAll(async () => {
      inputsBefore = inputsNow();
      expect(await boresight(...args())).toMatchObject({ status: 0 });
      earlier = resultIn(out);
      const counter = join(scratchFolder(), 'changes');
      expect(await under('count', 0, counter)).toMatchObject({ status: 0 });
      changes = statSync(counter).size;
    });

    it('loses nothing to kills at random moments, and runs again at once', async () => {
      const early = fc.sample(fc.noBias(fc.integer({ min: 1, max: changes >> 1 })), {
        numRuns: 1,
        seed: changes,
      });
      const late = fc.sample(fc.noBias(fc.integer({ min: Math.max(1, changes - 16), max: changes - 1 })), {
        numRuns: 2,
        seed: changes,
      });
      for (const at of [...late, ...early]) {
        expect(await under('kill', at), `kill at change ${at} of ${changes}`).toMatchObject({ status: null });
        expectNothingLost();
      }
      expect(await boresight(...args())).toMatchObject({ status: 0 });
      expect([readdirSync(drive), contentsOf(out)]).toEqual([['out.zarr'], earlier]);
    });

    it('says that the disk is full', async () => {
      expectClearFailure(await under('fill', changes >> 2), /out\.zarr.*disk is full/);
      expectNothingLost();
    });

    it('says that the drive is gone, and does not write where it was', async () => {
      const ended = await under('unplug', changes >> 2);
      const wasMadeAgain = existsSync(drive);
      if (!wasMadeAgain) renameSync(`${drive}-unplugged`, drive);
      expect(wasMadeAgain).toBe(false);
      expectClearFailure(ended, /out\.zarr.*drive is connected/);
      expectNothingLost();
    });

    it('says that the folder is read-only', async () => {
      const [program, ...rest] = [...UNPRIVILEGED, process.execPath, CLI, ...args()];
      chmodSync(drive, 0o555);
      const ended = await runProgram(program, rest).finally(() => chmodSync(drive, 0o755));
      expectClearFailure(ended, /out\.zarr.*permission was denied/);
      expectNothingLost();
    });

    it('says that a worker died', async () => {
      expectClearFailure(await under('worker'), /worker stopped/);
      expectNothingLost();
    });

    it('refuses a second process the same output, and finishes the first', async () => {
      const counter = join(scratchFolder(), 'changes');
      const first = under('pause', changes >> 2, counter);
      while (!existsSync(counter) || statSync(counter).size < changes >> 2) await sleep(10);
      const second = await boresight(...args());
      writeFileSync(`${counter}-go`, '');
      expect(await first).toMatchObject({ status: 0 });
      expectClearFailure(second, /out\.zarr is being written by another job/);
      expectNothingLost();
    });

    if (name === 'simulate') return;

    it('refuses an output that is, or is inside, its input', async () => {
      const input = args().find((arg) => Object.values(inputs).includes(arg));
      for (const to of [input, join(input, 'inner.zarr')]) {
        expect(await boresight(...args(to))).toMatchObject({
          status: 2,
          stderr: expect.stringMatching(/overlaps the input|\.zarr/),
        });
      }
      expectNothingLost();
    });
  });
});
