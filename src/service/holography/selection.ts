import type { GivenMap, NumberedMap } from '@/api/holography/dictionary';
import { type DictionaryOptions, dictionaryOptions } from '@/api/holography/options';
import { pickOptions } from '@/api/options';
import { ProblemError } from '@/api/problem';
import type { Context } from '../handler';
import { runBatch } from './batches';
import { observe, type Observed } from './observe';
import { type Followed, followStore, followTable } from './pointing';

export interface SelectionRequest extends DictionaryOptions {
  readonly path: string;
  readonly pointName?: string | undefined;
  readonly hologObsDict?: string | undefined;
  readonly maps?: readonly GivenMap[] | undefined;
  readonly dataColumn?: string;
}

export type Given = readonly GivenMap[] | undefined;

/** Checks the options that go together, and reads the user's dictionary, before any long work. */
export async function givenMaps(request: SelectionRequest): Promise<Given> {
  if (request.baselineAverageDistance !== 'all' && request.baselineAverageNearest !== 'all') {
    throw new ProblemError(
      'usage',
      '--baseline-average-distance and --baseline-average-nearest cannot be used together. Give one of them.',
    );
  }
  if (request.maps !== undefined || request.hologObsDict === undefined) return request.maps;
  return (await import('@/datasets/holography/dictionary-file')).readDictionary(request.hologObsDict);
}

export function observeFor(
  { path, pointName, dataColumn }: SelectionRequest,
  given: Given,
  context: Context,
): Promise<Observed> {
  return observe(
    path,
    { dataColumn, pointing: pointName === undefined, intents: given === undefined },
    context,
  );
}

export interface Study extends Observed, Followed {}

/** All that a dictionary is made from. Nothing is written. */
export async function study(request: SelectionRequest, given: Given, context: Context): Promise<Study> {
  const observed = await observeFor(request, given, context);
  const { pointName } = request;
  const followed = await (pointName === undefined
    ? followTable(observed, {}, context)
    : followStore(observed, pointName, context));
  return { ...observed, ...followed };
}

export async function selectMaps(
  { observation, motions, references }: Study,
  request: SelectionRequest,
  given: Given,
  context: Context,
): Promise<NumberedMap[]> {
  const options = { references, ...pickOptions(dictionaryOptions, request) };
  const { maps, warnings } = await runBatch(context, 'holography.dictionary', {
    observation,
    motions,
    options,
    given,
  });
  warnings.forEach(context.warn);
  return maps;
}

/** The files that a request reads. */
export function inputsOf({ path, pointName, hologObsDict }: SelectionRequest): string[] {
  return [path, pointName, hologObsDict].filter((input) => input !== undefined);
}
