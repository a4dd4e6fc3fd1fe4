import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect } from 'vitest';
import { scratchFolder } from './files';

interface Conditions {
  /** A task of the pool, such as `pointing.results`. Each one keeps its worker until it is let go. */
  held?: string;
  /** So many of those, counted from the start of the process, pass first. */
  after?: number;
  /** A folder below which nothing more can be written. */
  full?: string;
  /** Each worker dies instead of replying. */
  workersDie?: boolean;
}

/**
 * A machine whose conditions a test sets while Boresight runs on it: `openScreen(paths, machine.options)`,
 * or `runProgram(process.execPath, [...machine.options.nodeArgs, CLI, ...], { env: machine.options.env })`.
 */
export function steeredMachine() {
  const folder = scratchFolder();
  /** Replaces all conditions; without any, the machine is sound again. */
  function set(conditions: Conditions = {}) {
    writeFileSync(join(folder, 'next.json'), JSON.stringify(conditions));
    renameSync(join(folder, 'next.json'), join(folder, 'state.json'));
  }
  /** How many tasks of this name have been given a worker, held ones included. */
  const begun = (task) =>
    readFileSync(join(folder, 'begun'), 'utf8')
      .split('\n')
      .filter((name) => name === task).length;
  /** Holds a task but for its next `passing`, starts a job, and waits until that is stuck. It cannot end before the next `set`. */
  async function hold(task, start, { passing = 0 } = {}) {
    const after = begun(task) + passing;
    set({ held: task, after });
    await start();
    await expect.poll(() => begun(task)).toBeGreaterThan(after);
  }
  set();
  writeFileSync(join(folder, 'begun'), '');
  const options = {
    nodeArgs: ['-r', resolve('test/support/machine.cjs')],
    env: { ...process.env, MACHINE: folder },
  };
  return { options, set, begun, hold };
}
