import { z } from 'zod';
import type { FitSummary } from '@/api/calibration/types';

export const CALIBRATION_VERSION = 1;

/** JSON has no NaN, so it is stored as null. */
const number = z
  .number()
  .nullable()
  .transform((stored) => stored ?? NaN);
const beforeAfter = z.object({ before: number, after: number });

const fitSchema: z.ZodType<FitSummary> = z.object({
  name: z.string(),
  channels: number,
  pulses: number,
  timings: number,
  residualNs: beforeAfter,
  chiSquared: beforeAfter,
  degreesOfFreedom: number,
  pointingErrorDeg: beforeAfter,
});

export const attributesSchema = z.object({
  refractive_index: z.number().positive(),
  boresight_options: z.record(z.string(), z.unknown()),
  fits: z.array(fitSchema),
  notes: z.array(z.string()),
  warnings: z.array(z.string()),
});

/** Each column of `Timings`: its array, and its unit if it is not an index. */
export const TIMING_ARRAYS = {
  pulse: ['timing_event', null],
  channel: ['timing_channel', null],
  reference: ['timing_reference', null],
  ns: ['timing_value', 'ns'],
  sigmaNs: ['timing_sigma', 'ns'],
  correlation: ['timing_correlation', '1'],
  periodNs: ['timing_period', 'ns'],
} as const;
