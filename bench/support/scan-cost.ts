import { join } from 'node:path';
import { scratchFolder } from '../../test/support/files';
import { boresightJson } from '../../test/support/run';
import { measureCommand, median } from './measure';

const [FEW, MANY] = [20, 220];
const REPEATS = 5;

/** An uncompressed store of PUEO-sized events, with H and V. */
export async function pueoStore(...simulation) {
  const store = join(scratchFolder(), 'run.zarr');
  await boresightJson('simulate', '--events', MANY, '--out', store, ...simulation);
  return store;
}

/** The whole process's CPU time for 220 events less that for 20, per extra map: reading in, start-up out. */
export async function scanSecondsPerMap(store, ...options) {
  const scan = (last) => measureCommand('scan', store, '--events', `1:${last}`, '--workers', 1, ...options);
  const costs = [];
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    const [few, many] = [await scan(FEW), await scan(MANY)];
    costs.push((many.cpuSeconds - few.cpuSeconds) / (many.json.results.length - few.json.results.length));
  }
  return median(costs);
}
