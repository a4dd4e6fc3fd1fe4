import { z } from 'zod';
import { eventOptions } from '../events/selection-options';
import { option, optionShape, type OptionValues, outputOptions, workerOptions } from '../options';
import { inputPath } from '../paths';
import { analysisOptions } from '../pointing/methods';
import { readNumber, value, type ValueType } from '../values';

export type Shard = readonly [index: number, count: number];

/** The size of a job array that Slurm allows by default. */
export const MOST_SHARDS = 1000;

const part = z.int('must be written as I/N');
const shardValue: ValueType<Shard> = {
  schema: z
    .tuple([part, part], 'must be written as I/N')
    .readonly()
    .refine(([index, count]) => index >= 0 && index < count, 'must have I from 0 to N - 1'),
  control: 'text',
  placeholder: 'I/N',
  read: (text) => text.split('/').map(readNumber),
  write: (shard) => shard.join('/'),
};

/** The options that shape the results. */
export const scannedOptions = { ...analysisOptions, ...eventOptions };
export type ScannedOptions = OptionValues<typeof scannedOptions>;

export const scanOptions = {
  ...scannedOptions,
  ...outputOptions,
  out: { ...outputOptions.out, help: 'Write the results to this Zarr store, or to a .csv file.' },
  resume: option(value.boolean(), {
    default: false,
    help: 'Continue a scan into the same store that was cancelled or killed.',
  }),
  shard: option(shardValue, { help: 'Do only share I of N equal shares of the events, counting from 0.' }),
  ...workerOptions,
};

export const isCsv = (out: string): boolean => /\.csv$/i.test(out);

export const scanShape = { paths: z.array(inputPath).min(1), ...optionShape(scanOptions) };
export type ScanRequest = z.output<z.ZodObject<typeof scanShape>>;

export const EXPORT_FORMATS = ['results', 'event-list', 'events', 'report'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export const exportOptions = {
  ...outputOptions,
  as: option(value.choice(EXPORT_FORMATS), {
    help: 'What to write: the rows as CSV, a CSV for --event-list, an events store, or an HTML report.',
    otherwise: 'results for .csv, events for .zarr, report for .html',
  }),
};
