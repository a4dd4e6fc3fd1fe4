import { setImmediate } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { Pool } from '@/service/pool';

/** A pool whose tasks end only when the test says so. */
function manualPool(size) {
  const started = [];
  const finishers = new Map();
  const run = (_, input) =>
    new Promise((resolve, reject) => (started.push(input), finishers.set(input, { resolve, reject })));
  const pool = new Pool(size, async () => ({ run, close: async () => undefined }));
  const finish = async (input, error) => {
    await setImmediate();
    if (error) finishers.get(input).reject(error);
    else finishers.get(input).resolve(`${input} done`);
    await setImmediate();
  };
  return { pool, started, finish };
}

async function collect(outputs, into = []) {
  for await (const output of outputs) into.push(output);
  return into;
}

it("serves the screen before a job's waiting batches, and drops a cancelled request", async () => {
  const { pool, started, finish } = manualPool(1);
  const cancel = new AbortController();
  const job = collect(pool.map('task', ['batch 1', 'batch 2']));
  await setImmediate();
  const dropped = pool.run('task', 'stale', { signal: cancel.signal }).catch(({ name }) => name);
  void pool.run('task', 'neighbour', { priority: 'prefetch' });
  void pool.run('task', 'shown');
  cancel.abort();
  for (const input of ['batch 1', 'shown', 'neighbour', 'batch 2']) await finish(input);
  expect(started).toEqual(['batch 1', 'shown', 'neighbour', 'batch 2']);
  expect(await dropped).toBe('AbortError');
  expect(await job).toEqual(['batch 1 done', 'batch 2 done']);
});

it('yields in order, with no more at work than the job allows', async () => {
  const { pool, started, finish } = manualPool(4);
  const job = collect(pool.map('task', [1, 2, 3], { workers: 2 }));
  await finish(2);
  expect(started).toEqual([1, 2]);
  await finish(1);
  await finish(3);
  expect(await job).toEqual(['1 done', '2 done', '3 done']);
});

it('reports a failed batch only once no other is still running', async () => {
  const { pool, finish } = manualPool(2);
  let failure;
  const job = collect(pool.map('task', [1, 2])).catch((error) => (failure = error.message));
  await finish(1, new Error('disk full'));
  expect(failure).toBeUndefined();
  await finish(2);
  expect(await job).toBe('disk full');
});
