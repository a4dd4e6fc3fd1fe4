import { z } from 'zod';
import { method } from '../method';
import { option, optionShape, type OptionInputs, outputOptions, workerOptions } from '../options';
import { inputPath } from '../paths';
import { analysisOptions } from '../pointing/methods';
import { sumOptions, type SumReport } from './coherent-sum';
import type { EventFrame, EventList, EventsSummary } from './frame';
import { eventIdValue, eventOptions } from './selection-options';
import type { EventHeader } from './types';

/** Everything that shapes the analysis of one event and its coherent sum. */
export const frameOptions = { ...analysisOptions, ...sumOptions };
export type AnalysisInputs = OptionInputs<typeof frameOptions>;

export const coherentSumOptions = {
  event: option(eventIdValue, { help: 'The event.', otherwise: 'the only one' }),
  ...frameOptions,
  ...outputOptions,
  out: { ...outputOptions.out, help: 'Write the sums, their envelopes and their spectra as CSV.' },
  ...workerOptions,
};

/** Stands for "has no verdict" where a list is chosen by verdict. */
export const UNJUDGED = '(none)';

const index = z.number().int().min(0);
const span = z.tuple([z.number(), z.number()]).readonly();

const listRequest = z.object({
  path: inputPath,
  ...optionShape(eventOptions),
  verdict: z.string().optional(),
  sourceBox: z.object({ phi: span, theta: span }).optional(),
  sort: z.object({ key: z.string(), descending: z.boolean() }).nullish(),
});

const frameRequest = z.object({
  path: inputPath,
  index,
  ...optionShape(frameOptions),
  domain: z.enum(['time', 'frequency']).default('time'),
  /** The traces as recorded, without the filters. */
  raw: z.boolean().default(false),
  /** Labels. What is missing of a pair is filled in with channels that see the pulse. */
  pair: z.array(z.string()).max(2).optional(),
});

const sumRequest = z.object({ path: inputPath, ...optionShape(coherentSumOptions) });

export type ListRequest = z.output<typeof listRequest>;
export type FrameRequest = z.output<typeof frameRequest>;
export type SumRequest = z.output<typeof sumRequest>;

export const eventsMethods = {
  'events.summary': method(z.object({ path: inputPath })).returns<EventsSummary>(),
  'events.list': method(listRequest).returns<EventList>(),
  'events.headers': method(z.object({ path: inputPath, indices: z.array(index).max(4096) })).returns<
    EventHeader[]
  >(),
  /** Gives the event's index. */
  'events.find': method(z.object({ path: inputPath, event: eventIdValue.schema })).returns<number>(),
  'events.frame': method(frameRequest).returns<EventFrame>(),
  'events.coherentSum': method(sumRequest).returns<SumReport>(),
};
