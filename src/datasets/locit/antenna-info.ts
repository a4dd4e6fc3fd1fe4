import { z } from 'zod';
import type { Antenna } from '@/api/locit/types';
import { add, norm } from '@/science/geometry/vectors';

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

export function antennaInfo({ id, name, station, positionM, offsetM, reference, mount }: Antenna) {
  const [x, y, z] = add(positionM, offsetM);
  return {
    id,
    name,
    station,
    geocentric_position: positionM,
    longitude: Math.atan2(y, x),
    latitude: Math.atan2(z, Math.hypot(x, y)),
    radius: norm([x, y, z]),
    offset: offsetM,
    reference,
    mount,
  };
}
