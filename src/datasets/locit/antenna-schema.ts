import { z } from 'zod';
import type { Antenna } from '@/api/locit/types';

const vector = z.tuple([z.number(), z.number(), z.number()]);

export const antennaSchema = z
  .object({
    id: z.number(),
    name: z.string(),
    station: z.string(),
    geocentric_position: vector,
    offset: vector,
    reference: z.boolean(),
    mount: z.string().default(''),
  })
  .transform(({ geocentric_position: positionM, offset: offsetM, ...rest }): Antenna => ({
    ...rest,
    positionM,
    offsetM,
  }));
