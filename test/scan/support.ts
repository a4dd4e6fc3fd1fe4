import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { STORED_NAMES } from '@/api/scan/columns';
import { provenance } from '@/datasets/provenance';
import { FORMAT_VERSION, holdsWords } from '@/datasets/scan/layout';
import { chunkSpans } from '@/datasets/scan/store';
import { commitRows, createScan, writeColumns } from '@/datasets/scan/write';
import { scratchFolder } from '../support/files';
import { boresightJson, CLI } from '../support/run';

/** A quick run: six antennas in two polarisations, with short records. */
export async function smallRun(out, ...flags) {
  const places = ['0,0,0', '1.1,0,0.2', '0,1.3,-0.1', '-0.9,0.4,1', '0.3,-1,-1.2', '0.5,0.6,1.7'];
  const rows = places.flatMap((place, at) => ['H', 'V'].map((pol) => `${at}${pol},${at},${pol},${place}`));
  const geometry = join(scratchFolder(), 'geometry.csv');
  writeFileSync(geometry, ['channel,antenna,pol,x_m,y_m,z_m', ...rows].join('\n'));
  await boresightJson('simulate', '--geometry', geometry, '--samples', 256, '--out', out, ...flags);
  return out;
}

/** The quickest pointing, for tests that are not about its accuracy. */
export const QUICK = ['--method', 'plain', '--step', 5, '--workers', 1];

/** Every file below a folder, with the hash of its bytes. */
export function contentsOf(folder) {
  const files = readdirSync(folder, { recursive: true }).filter((name) =>
    statSync(join(folder, name)).isFile(),
  );
  const hash = (name) =>
    createHash('sha1')
      .update(readFileSync(join(folder, name)))
      .digest('hex');
  return Object.fromEntries(files.map((name) => [name, hash(name)]));
}

/** Starts the command line, for a test that acts while it runs. */
export const started = (...args) => startedWith([], args);

function startedWith(nodeArgs, args) {
  const child = spawn(process.execPath, [...nodeArgs, CLI, ...args.map(String)]);
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (text) => (output[name] += text));
  const ended = once(child, 'close').then(([status]) => ({ status, ...output }));
  return { child, ended };
}

/** Node's flags that make every worker run the code `action` before each reply after its tenth. */
export function afterTenReplies(action) {
  const hook = join(scratchFolder(), 'hook.cjs');
  writeFileSync(
    hook,
    `if (!require('node:worker_threads').isMainThread) {
      const { prototype } = MessagePort, send = prototype.postMessage;
      let replies = 0;
      prototype.postMessage = function (...reply) { if (++replies > 10) { ${action} } return send.apply(this, reply); };
    }`,
  );
  return ['-r', hook];
}

/** Runs a scan with `--json`, and acts while it is stopped after its first results. It cannot have ended. */
export async function interrupted(args, act) {
  const gate = join(scratchFolder(), 'open');
  const waitAtGate = `while (!require('node:fs').existsSync(${JSON.stringify(gate)}))
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);`;
  const { child, ended } = startedWith(afterTenReplies(waitAtGate), [...args, '--json']);
  await once(child.stdout, 'data');
  child.kill('SIGSTOP');
  try {
    await act(child);
  } finally {
    writeFileSync(gate, '');
    child.kill('SIGCONT');
  }
  return ended;
}

/** Writes a scan store whose values are `values[name](row)`, and otherwise absent. Its run does not exist. */
export async function madeUpScan(out, rows, values, inputs = [`${out}.run.zarr`]) {
  const output = { kind: 'scan' as const, out, overwrite: false, inputs, options: {} };
  const state = {
    rows,
    planned_rows: rows,
    inputs: inputs.length,
    shard: null,
    fingerprint: '',
    events_digest: '',
  };
  const known = { event: (row) => row, index: (row) => row, input: () => 0, ambiguous: () => 0, ...values };
  mkdirSync(out);
  await createScan(out, provenance(output, FORMAT_VERSION), state);
  for (const { first, count } of chunkSpans(0, rows)) {
    const columns = STORED_NAMES.map((name) => {
      const valueAt = (_, at) => known[name]?.(first + at) ?? (holdsWords(name) ? '' : NaN);
      return [name, (holdsWords(name) ? Array : Float64Array).from({ length: count }, valueAt)];
    });
    await writeColumns(out, first, Object.fromEntries(columns));
  }
  await commitRows(out, rows);
  return out;
}
