import { z } from 'zod';
import { method } from '../method';
import { optionShape, workerOptions } from '../options';
import { inputPath, outputPath } from '../paths';
import { importOptions } from './options';
import { qualityOptions, type QualityReport } from './quality';
import type { ImportPreview, ImportResult, ImportSoFar, ImportSurvey } from './types';

const inputs = z.array(inputPath);
const job = { inputs, ...optionShape(importOptions) };
const output = { out: outputPath, overwrite: z.boolean().default(false) };

export const importMethods = {
  'import.quality': method(
    z.object({ path: inputPath, ...optionShape({ ...qualityOptions, ...workerOptions }) }),
  ).returns<QualityReport>(),
  'import.survey': method(z.object({ paths: inputs })).returns<ImportSurvey>(),
  'import.preview': method(z.object(job)).returns<ImportPreview>(),
  /** With `showEarly`, the store is made readable as it grows, and each chunk says so. */
  'import.run': method(z.object({ ...job, ...output, showEarly: z.boolean().default(false) })).returns<
    ImportResult,
    ImportSoFar
  >(),
  /** Writes a channel map with a blank row for each recorded channel. */
  'import.template': method(z.object({ ...job, ...output })).returns<{ path: string; channels: number }>(),
};
