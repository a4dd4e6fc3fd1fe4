import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openGroup } from '@/formats/zarr';
import { scratchFolder } from '../support/files';
import { boresightJson } from '../support/run';

/** A simulated PUEO run of short records, and its truth as `[phi, theta]` per event. */
export async function simulated(...args) {
  const path = join(scratchFolder(), 'run.zarr');
  await boresightJson('simulate', '--samples', 512, '--snr', 15, ...args, '--out', path);
  const group = await openGroup(path);
  const read = async (name) => (await (await group.array(name)).read(null)).data;
  const [phi, theta] = [await read('source_phi'), await read('source_theta')];
  return { path, read, truth: Array.from(phi, (_, at) => [phi[at], theta[at]]) };
}

/** Changes the bytes of one event: 16-bit samples, channel after channel. */
export function changeChunk(path, index, change) {
  const chunk = join(path, `waveform/c/${index}/0/0`);
  writeFileSync(chunk, change(readFileSync(chunk)));
}
