import type { pointingMethods } from '@/api/pointing/methods';
import { readStoredSkymaps } from '@/datasets/skymap/read';
import type { Handlers } from '../handler';
import { pointingJob } from './plan';
import { runSkymap } from './skymap';

export const handlers: Handlers<typeof pointingMethods> = {
  'pointing.map': async ({ path, index, options, view }, { pool, signal }) =>
    pool.run('pointing.map', { job: await pointingJob(path, options), index, view }, { signal }),
  'pointing.skymap': runSkymap,
  'pointing.stored': ({ path }) => readStoredSkymaps(path),
  'pointing.storedMap': (request, { pool, signal }) => pool.run('pointing.storedMap', request, { signal }),
};
