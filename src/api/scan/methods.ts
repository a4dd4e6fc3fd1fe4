import { z } from 'zod';
import { eventIdValue } from '../events/selection-options';
import { method } from '../method';
import { optionShape } from '../options';
import { inputPath, outputPath } from '../paths';
import { exportOptions, MOST_SHARDS, scanShape } from './options';
import { columnSchema, queryShape } from './query';
import type { ScanRow } from './row';
import type { Page, PlotData, ScanOutcome, ScanSummary, SelectedEvents, Shares, Statistics } from './types';
import { LONGEST_NOTE, type Verdict, type Verdicts } from './verdicts';

export const MOST_PAGE_ROWS = 5000;

const position = z.int().min(0);

export const scanMethods = {
  /** With `stream`, every row is also sent, in order, those of an earlier run included. */
  'scan.run': method(z.object({ ...scanShape, stream: z.boolean().default(false) })).returns<
    ScanOutcome,
    readonly ScanRow[]
  >(),
  /** Checks a scan, and says where its shares go and which are done. It writes nothing. */
  'scan.shares': method(
    z.object({ ...scanShape, out: outputPath, shards: z.int().min(1).max(MOST_SHARDS).optional() }),
  ).returns<Shares>(),
  'scan.merge': method(
    z.object({ paths: z.array(inputPath).min(1), out: outputPath, overwrite: z.boolean().default(false) }),
  ).returns<{ readonly rows: number; readonly shares: number }>(),

  /** Reads a scan, or a partial one, with its verdicts as they are now. */
  'scan.open': method(z.object({ path: inputPath })).returns<ScanSummary>(),
  'scan.page': method(
    z.object({ ...queryShape, first: position, count: position.max(MOST_PAGE_ROWS) }),
  ).returns<Page>(),
  /** Where a row of the store stands in the query's order; null if it is left out. */
  'scan.position': method(z.object({ ...queryShape, row: position })).returns<number | null>(),
  'scan.plot': method(
    z.object({
      ...queryShape,
      x: columnSchema,
      y: columnSchema.optional(),
      zoom: z.boolean().default(false),
    }),
  ).returns<PlotData | null>(),
  'scan.statistics': method(z.object(queryShape)).returns<Statistics>(),
  'scan.events': method(z.object(queryShape)).returns<SelectedEvents[]>(),
  'scan.export': method(z.object({ ...queryShape, ...optionShape(exportOptions), out: outputPath })).returns<{
    readonly written: number;
    readonly unit: 'rows' | 'events';
  }>(),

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
  /** Gives the run of an event that is named without one, and refuses an event that does not exist. */
  'scan.identify': method(z.object({ path: inputPath, id: eventIdValue.schema })).returns<
    Pick<Verdict, 'run' | 'event'>
  >(),
};
