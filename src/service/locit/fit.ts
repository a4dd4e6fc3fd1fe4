import { type FitOptions, fitOptions } from '@/api/locit/options';
import type { Gains, Positions, Solution } from '@/api/locit/types';
import { pickOptions } from '@/api/options';
import { ProblemError } from '@/api/problem';
import type { Context } from '../handler';
import { loadGains, summaryOf } from './input';

export interface FitRequest extends FitOptions {
  readonly path: string;
  readonly parallel: boolean;
  readonly workers?: number | undefined;
}

export const workersFor = ({ parallel, workers }: FitRequest): number | undefined =>
  workers ?? (parallel ? undefined : 1);

function choosePolarisations(
  { path, polarization }: FitRequest,
  { observation }: Gains,
  { warn }: Context,
): number[] {
  const { polarisations, telescope } = observation;
  if (polarization === 'both') return [0, 1];
  const isKnown = polarisations[0] !== 'P0';
  const indices = Array.from(polarization, (name) =>
    isKnown ? polarisations.indexOf(name) : Number('LY'.includes(name)),
  );
  if (indices.includes(-1)) {
    throw new ProblemError(
      'usage',
      `${path} has no polarisation ${polarization}. Choose ${polarisations.join(', ')} or both.`,
    );
  }
  if (!isKnown)
    warn(
      `The feeds of ${telescope || 'this telescope'} are not known: R or X is taken as the first, L or Y as the second.`,
    );
  return indices.sort();
}

function checkDifference(path: string, gains: Gains): void {
  const { windows } = summaryOf(gains);
  if (windows.length === 2 && windows[0]!.frequencyHz !== windows[1]!.frequencyHz) return;
  const listed = windows
    .map(({ ddi, frequencyHz }) => `${ddi} (${(frequencyHz / 1e9).toFixed(3)} GHz)`)
    .join(', ');
  throw new ProblemError(
    'usage',
    `A difference needs exactly two windows of different frequency, and those in use from ${path} are ${listed}. ` +
      'Choose two with --ddi, or combine them otherwise.',
  );
}

export async function fitPositions(request: FitRequest, context: Context): Promise<Positions> {
  const options = pickOptions(fitOptions, request);
  const all = await loadGains(request.path, options, context);
  const { observation, antennas } = all;
  if (options.combineDdis === 'difference') checkDifference(request.path, all);
  const polarisations = choosePolarisations(request, all, context);
  const jobs = antennas.map((gains) => ({ gains, observation, polarisations, options }));
  const solved: Solution[][] = [];
  for await (const solutions of context.pool.map('locit.solve', jobs, {
    signal: context.signal,
    workers: workersFor(request),
  })) {
    context.progress({
      done: solved.push(solutions),
      total: jobs.length,
      unit: 'antennas',
      stage: 'Fitting',
    });
  }
  const { telescope, referenceAntenna } = observation;
  return { telescope, referenceAntenna, options, solutions: solved.flat() };
}
