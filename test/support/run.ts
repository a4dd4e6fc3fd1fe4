// Runs the built command line, and Python. Paths are relative to the project's root.
import { spawn } from 'node:child_process';
import { resolve } from 'node:path';
import { python } from './environment';

export const CLI = resolve('out/main/cli.cjs');

/** Goes before a command that must be bound by permissions. Root is so only without this capability. */
export const UNPRIVILEGED = process.getuid?.() === 0 ? ['setpriv', '--bounding-set=-dac_override'] : [];

export function runProgram(program, args, options = {}) {
  const child = spawn(program, args.map(String), { stdio: ['ignore', 'pipe', 'pipe'], ...options });
  let stdout = '';
  let stderr = '';
  child.stdout.setEncoding('utf8').on('data', (text) => (stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (stderr += text));
  return new Promise<{ status: number | null; stdout: string; stderr: string }>((done, fail) => {
    child.on('error', fail).on('close', (status) => done({ status, stdout, stderr }));
  });
}

export function jsonFrom({ status, stdout, stderr }) {
  if (status !== 0) throw new Error(`Exit ${status}: ${stderr}`);
  return JSON.parse(stdout);
}

/** `boresight('info', path)` gives the exit status and both outputs. */
export const boresight = (...args) => runProgram(process.execPath, [CLI, ...args]);

/** The same with `--json`: gives the document, and throws if the command fails. */
export const boresightJson = async (...args) => jsonFrom(await boresight(...args, '--json'));

/** Runs Python source, with arguments in `sys.argv`, and gives the JSON that it prints, if any. */
export async function runPython(source, ...args) {
  const result = await runProgram(python, ['-W', 'ignore', '-c', source, ...args]);
  return jsonFrom({ ...result, stdout: result.stdout.trim() || 'null' });
}
