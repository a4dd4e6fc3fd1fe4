import { outputOptions, workerOptions } from '@/api/options';
import { simulationOptions } from '@/api/simulation/options';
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
    print(made, () => `Wrote ${made.events} events of ${made.channels} channels to ${made.out}.`);
  },
});
