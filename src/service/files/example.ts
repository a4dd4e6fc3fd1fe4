import { join } from 'node:path';
import { simulationMethods } from '@/api/simulation/methods';
import { VERSION } from '@/api/version';
import { exists } from '@/datasets/locations';
import type { Context } from '../handler';
import { homeFolder } from './home';

/** The example run, simulated when it is first asked for. */
export async function exampleRun(context: Context): Promise<string> {
  const out = join(homeFolder(), 'examples', VERSION, 'example.zarr');
  await context.checkPath({ path: out, access: 'write' });
  if (await exists(out)) return out;
  const request = simulationMethods['simulation.run'].request.parse({
    out,
    events: 40,
    snr: 6,
    attitude: true,
  });
  const { handlers } = await import('../simulation/handlers');
  await handlers['simulation.run'](request, context);
  return out;
}
