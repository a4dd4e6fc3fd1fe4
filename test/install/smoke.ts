import { join } from 'node:path';
import { expect } from 'vitest';
import { scratchFolder } from '../support/files';
import { jsonFrom, runProgram } from '../support/run';
import { connectTo, startServer } from '../support/server';

/** Simulates, scans and serves with an installed command line, outside the checkout. Gives the store. */
export async function expectWorkingCommand([program, ...prefix], env = process.env) {
  const cwd = scratchFolder();
  const run = async (...args) =>
    jsonFrom(await runProgram(program, [...prefix, ...args, '--json'], { cwd, env }));
  const store = join(cwd, 'run.zarr');
  const source = ['--phi-range', '123:123', '--theta-range', '101:101'];
  await run('simulate', '--out', store, '--events', 2, '--pol', 'V', '--compress', '--workers', 1, ...source);
  const { results } = await run('scan', store, '--workers', 1);
  expect(results.map(({ phi, theta }) => [Math.round(phi), Math.round(theta)])).toEqual([
    [123, 101],
    [123, 101],
  ]);

  const server = await startServer([store], { command: [program, ...prefix], env });
  try {
    expect(await (await fetch(server.url)).text()).toContain('<title>Boresight</title>');
    const { call } = await connectTo(server.url);
    expect((await call('datasets.info', { path: store })).value.kind).toBe('events');
  } finally {
    expect(await server.stop()).toEqual([0, null]);
  }
  return { store, run };
}
