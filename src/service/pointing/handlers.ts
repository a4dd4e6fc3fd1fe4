import type { pointingMethods } from '@/api/pointing/methods';
import { readStoredSkymaps } from '@/datasets/skymap/read';
import type { Handlers } from '../handler';

import { runSkymap } from './skymap';

export const handlers: Handlers<typeof pointingMethods> = {
  'pointing.skymap': runSkymap,
  'pointing.stored': ({ path }) => readStoredSkymaps(path),
  'pointing.storedMap': (request, { pool, signal }) => pool.run('pointing.storedMap', request, { signal }),
};
