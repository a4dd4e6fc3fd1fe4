import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { lacking, python } from '../../test/support/environment';
import { scratchFolder } from '../../test/support/files';
import { CLI, jsonFrom, runProgram } from '../../test/support/run';

const REPORT_USAGE = `
if (require('node:worker_threads').isMainThread) process.on('exit', () => {
  require('node:fs').writeFileSync(process.env.USAGE_FILE, JSON.stringify(process.resourceUsage()));
});`;

/** Ends the benchmark with a remedy if the machine lacks something. */
export function requireAll(...needs: Parameters<typeof lacking>[0]) {
  const missing = lacking(needs);
  if (missing.length === 0) return;
  console.error(`This benchmark needs ${missing.join(' and ')}. See docs/development.md.`);
  process.exit(1);
}

/** Runs the built command line with `--json`, to any end. CPU time and memory are those of the whole process. */
export async function measureOutcome(...args) {
  const folder = scratchFolder();
  const [hook, usageFile] = [join(folder, 'hook.cjs'), join(folder, 'usage.json')];
  writeFileSync(hook, REPORT_USAGE);
  const startedMs = performance.now();
  const env = { ...process.env, USAGE_FILE: usageFile };
  const result = await runProgram(process.execPath, ['-r', hook, CLI, ...args, '--json'], { env });
  const wallSeconds = (performance.now() - startedMs) / 1000;
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(readFileSync(usageFile, 'utf8'));
  return {
    result,
    wallSeconds,
    cpuSeconds: (userCPUTime + systemCPUTime) / 1e6,
    peakMegabytes: maxRSS / 1024,
  };
}

/** The same, for a command that must succeed. */
export async function measureCommand(...args) {
  const { result, ...usage } = await measureOutcome(...args);
  return { json: jsonFrom(result), ...usage };
}

/** Runs a script of bench/peers on one thread, with OpenBLAS left to pick its best kernel. */
export async function runPeer(script, ...args) {
  const env = { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1', NUMBA_NUM_THREADS: '1' };
  delete env.OPENBLAS_CORETYPE;
  delete env.OPENBLAS_L2_SIZE;
  return jsonFrom(await runProgram(python, ['-B', resolve('bench/peers', script), ...args], { env }));
}

export function median(values) {
  const sorted = [...values].sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
