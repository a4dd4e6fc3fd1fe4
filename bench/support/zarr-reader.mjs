// Times reading an array in a worker, where the app decodes, in decoded MB per CPU second of the process.
import { isMainThread, Worker, workerData } from 'node:worker_threads';
import { openArray } from '../../out/library/zarr.js';

const ROUNDS = 5;

async function speedOf(array, read) {
  const speeds = [];
  for (let round = 0; round < ROUNDS; round++) {
    const started = process.cpuUsage();
    await read();
    const { user, system } = process.cpuUsage(started);
    speeds.push((array.type.itemBytes * array.size) / (user + system));
  }
  return speeds.sort((a, b) => a - b)[ROUNDS >> 1];
}

if (isMainThread) {
  new Worker(new URL(import.meta.url), { workerData: process.argv[2] });
} else {
  const array = await openArray(workerData);
  const whole = await speedOf(array, () => array.read());
  const byEvent = await speedOf(array, async () => {
    for (let event = 0; event < array.shape[0]; event++) await array.read([event]);
  });
  const sum = (await array.read()).data.reduce((all, value) => all + Math.abs(value), 0);
  console.log(JSON.stringify({ whole, byEvent, sum }));
}
