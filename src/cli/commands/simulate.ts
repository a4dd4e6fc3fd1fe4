import { outputOptions, workerOptions } from '@/api/options';
import { simulationOptions } from '@/api/simulation/options';
import { counted } from '@/api/words';
import { defineCommand } from '../command';

export const command = defineCommand({
  name: 'simulate',
  usage: '',
  summary: 'Make an events store of band-limited pulses in noise, with the truth stored.',
  options: {
    ...simulationOptions,
    ...outputOptions,
    out: { ...outputOptions.out, otherwise: 'simulated.zarr' },
    ...workerOptions,
  },
  async run({ options, call, print }) {
    const made = await call('simulation.run', { ...options, out: options.out ?? 'simulated.zarr' });
    print(
      made,
      () => `Wrote ${counted(made.events, 'event')} of ${counted(made.channels, 'channel')} to ${made.out}.`,
    );
  },
});
