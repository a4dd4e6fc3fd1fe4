import { z } from 'zod';
import { method } from '../method';
import { inputPath } from '../paths';
import { LONGEST_NOTE, type Verdict, type Verdicts } from './verdicts';

export const scanMethods = {
  /** `path` is an events dataset. */
  'scan.verdicts': method(z.object({ path: inputPath })).returns<Verdicts>(),
  /** Resolves, with the event's verdict as it now stands, once that is on the disk. */
  'scan.judge': method(
    z.object({
      path: inputPath,
      run: z.number().nullable(),
      event: z.number(),
      verdict: z.string().trim().toLowerCase().min(1).max(100).nullish(),
      note: z.string().max(LONGEST_NOTE, `must be at most ${LONGEST_NOTE} characters`).optional(),
    }),
  ).returns<Verdict>(),
};
