import type { holographyMethods } from '@/api/holography/methods';
import { pointingOptions } from '@/api/holography/options';
import { pickOptions } from '@/api/options';
import { defaultName } from '@/datasets/astrohack/default-name';
import type { Handlers } from '../handler';
import { extract } from './extract';
import { planWork } from './memory';
import { observe } from './observe';
import { plan } from './plan';
import { writePointStore } from './pointing';
import { givenMaps, selectMaps, study } from './selection';

export const handlers: Handlers<typeof holographyMethods> = {
  async 'holography.extractPointing'(request, context) {
    const out = request.out ?? defaultName(request.path, '.ms', '.point.zarr');
    await context.checkPath({ path: out, access: 'write' });
    const observed = await observe(request.path, { pointing: true, intents: true }, context);
    const options = pickOptions(pointingOptions, request);
    const { path, antennas } = await writePointStore(observed, { ...request, out, options }, context);
    return { path, antennas };
  },
  'holography.plan': plan,
  async 'holography.memory'(request, context) {
    const given = await givenMaps(request);
    // The column's name makes no difference to the memory.
    const studied = await study({ ...request, dataColumn: undefined }, given, context);
    return (await planWork(studied, await selectMaps(studied, request, given, context), request, context))
      .estimate;
  },
  'holography.extract': extract,
  'holography.openPoint': async ({ path }) =>
    (await import('@/datasets/holography/read-point')).openPointStore(path),
  'holography.openHolog': async ({ path }) =>
    (await import('@/datasets/holography/read-holog')).openHologStore(path),
  'holography.track': (request, { pool, signal }) => pool.run('holography.track', request, { signal }),
  'holography.beam': (request, { pool, signal }) => pool.run('holography.beam', request, { signal }),
};
