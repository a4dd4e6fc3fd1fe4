import { z } from 'zod';
import { method } from '../method';
import { optionShape, outputOptions, workerOptions } from '../options';
import { outputPath } from '../paths';
import { simulationOptions } from './options';

export const simulationMethods = {
  'simulation.run': method(
    z.object({
      ...optionShape({ ...simulationOptions, ...outputOptions, ...workerOptions }),
      out: outputPath,
    }),
  ).returns<{ readonly out: string; readonly events: number; readonly channels: number }>(),
};
