import {
  type ChannelSolution,
  type ChannelVerdict,
  type FitSummary,
  type Measurement,
  type PulseVerdict,
  type Solution,
  TIMING_VERDICTS,
} from '@/api/calibration/types';
import { ProblemError } from '@/api/problem';
import type { Layout } from './fit/model';
import { type FitOptions, NOT_FITTED, type Outcome } from './fit/outcome';
import { MOST_UNKNOWNS } from './fit/parameters';
import { fitPlain } from './fit/plain';
import { type Problem, problemOf, pulseCounts, usedSightings } from './fit/problem';
import { fitRefined } from './fit/refined';
import { Refusal } from './fit/refusals';
import { residualsOf } from './fit/residuals';
import { notesOf } from './notes';
import { rootMeanSquare, sum } from '../fit/statistics';
import { absenceOf, timingCounts, timingVerdictsOf } from './verdicts';
import { warningsOf } from './warnings';

export interface FitRequest extends FitOptions {
  readonly excludedChannels: ReadonlySet<number>;
  readonly excludedPulses: ReadonlySet<number>;
  /** Called before each pass over the timings. It may throw, to cancel. */
  readonly onStep: () => void;
}

interface Fit {
  readonly name: string;
  readonly problem: Problem;
  readonly outcome: Outcome;
}

/** The odd timing of an inverted channel is half a cycle out, and they would all agree with each other. */
const BARRED: readonly (ChannelVerdict | undefined)[] = ['unselected', 'excluded', 'inverted'];

/** The rows of each polarisation and subarray, by a name for people, H before V. */
function rowsByFit(
  { channels, timings }: Measurement,
  keeps: (row: number) => boolean,
): [string, Int32Array][] {
  const hasArrivals = timings.reference[0] === -1;
  const names = channels.map(({ pol, subarray }) => [pol, hasArrivals && subarray].filter(Boolean).join(' '));
  const rows = new Map<string, number[]>();
  timings.channel.forEach((channel, row) => {
    if (!keeps(row)) return;
    if (!rows.has(names[channel]!)) rows.set(names[channel]!, []);
    rows.get(names[channel]!)!.push(row);
  });
  return [...rows.keys()].sort().map((name) => [name, Int32Array.from(rows.get(name)!)]);
}

function summaryOf({ name, problem, outcome }: Fit): FitSummary {
  const { weights } = outcome.weighting;
  const isUsed = (_: number, row: number) => weights[row]! > 0;
  const measure = (layout: Layout) => {
    const residuals = residualsOf(problem, layout, { weights, wobbleRad: 0 });
    const chiSquared = sum(residuals.map((ns, row) => (ns / problem.sigmaNs[row]!) ** 2).filter(isUsed));
    return {
      rms: rootMeanSquare(residuals.filter(isUsed)),
      chiSquared: problem.hasSigmas ? chiSquared : NaN,
    };
  };
  const [before, after] = [measure(problem.survey), measure(outcome.layout)];
  const errors = [...outcome.heldOut.pointingErrorDeg.values()];
  return {
    name,
    channels: sum(outcome.clusters.map(({ channels }) => channels.length)),
    pulses: usedSightings(problem, weights).length,
    timings: weights.filter(isUsed).length,
    residualNs: { before: before.rms, after: after.rms },
    chiSquared: { before: before.chiSquared, after: after.chiSquared },
    degreesOfFreedom: outcome.scatter.degreesOfFreedom,
    pointingErrorDeg: {
      before: rootMeanSquare(errors.map((error) => error.before)),
      after: rootMeanSquare(errors.map((error) => error.after)),
    },
  };
}

function channelSolutions(
  measurement: Measurement,
  fits: readonly Fit[],
  absences: readonly ChannelVerdict[],
  options: FitRequest,
): ChannelSolution[] {
  const solutions = measurement.channels.map(({ positionM, delayNs }, channel): ChannelSolution => ({
    verdict: absences[channel]!,
    positionM,
    delayNs,
    ...NOT_FITTED,
    pulses: 0,
  }));
  for (const { problem, outcome } of fits) {
    const counts = pulseCounts(problem, outcome.weighting.weights);
    for (const channel of outcome.inconsistent)
      solutions[channel] = { ...solutions[channel]!, verdict: 'inconsistent' };
    for (const channel of problem.channels.filter((at) => counts[at]! > 0)) {
      const { positionM, delayNs } = outcome.layout[channel]!;
      const verdict = options.fixed.has(channel) ? 'fixed' : 'fitted';
      solutions[channel] = {
        verdict,
        positionM,
        delayNs,
        ...outcome.uncertainties[channel]!,
        pulses: counts[channel]!,
      };
    }
  }
  return solutions;
}

function pulseVerdictsOf(
  { pulses, timings }: Measurement,
  fits: readonly Fit[],
  options: FitRequest,
): PulseVerdict[] {
  const verdicts = pulses.map(({ isDamaged }): PulseVerdict => (isDamaged ? 'damaged' : 'no-pulse'));
  for (const pulse of timings.pulse) verdicts[pulse] = 'unused';
  for (const pulse of fits.flatMap(({ outcome }) => [...outcome.wrongSources]))
    verdicts[pulse] = 'wrong-source';
  for (const { problem, outcome } of fits) {
    for (const { pulse } of usedSightings(problem, outcome.weighting.weights)) verdicts[pulse] = 'used';
  }
  for (const pulse of options.excludedPulses) verdicts[pulse] = 'excluded';
  return verdicts;
}

/** Each polarisation and subarray is fitted on its own. One that cannot be is left out, unless all are. */
function fitEach(
  subject: string,
  measurement: Measurement,
  options: FitRequest,
  keeps: (row: number) => boolean,
) {
  const fits: Fit[] = [];
  const refusals: { name: string; cause: string; rows: number }[] = [];
  for (const [name, rows] of rowsByFit(measurement, keeps)) {
    const problem = problemOf(measurement, rows, options.onStep);
    if (problem.channels.length * options.axes.length > MOST_UNKNOWNS) {
      const cause = `${subject}: ${problem.channels.length} channels give more than ${MOST_UNKNOWNS} unknowns in one fit.`;
      throw new ProblemError('too-large', `${cause} Calibrate them in parts, with --channels.`);
    }
    try {
      fits.push({
        name,
        problem,
        outcome: (options.method === 'plain' ? fitPlain : fitRefined)(problem, options),
      });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      refusals.push({ name, cause: error.message, rows: rows.length });
    }
  }
  if (fits.length > 0) return { fits, refusals };
  const cause = refusals.sort((a, b) => b.rows - a.rows)[0]?.cause;
  throw new ProblemError(
    'invalid',
    `${subject}: ${cause ?? 'too few events or channels are left after the exclusions. Exclude fewer.'}`,
  );
}

/** `subject` names the data in errors. */
export function calibrate(subject: string, measurement: Measurement, options: FitRequest): Solution {
  const { timings, pulses, channels } = measurement;
  const selected = new Set(measurement.selected);
  const absences = Array.from(timingCounts(measurement), (count, channel) => {
    if (!selected.has(channel)) return 'unselected';
    return options.excludedChannels.has(channel) ? 'excluded' : absenceOf(measurement, channel, count);
  });
  const isBarred = (channel: number) => BARRED.includes(absences[channel]);
  const isExcluded = (row: number) =>
    options.excludedPulses.has(timings.pulse[row]!) ||
    isBarred(timings.channel[row]!) ||
    isBarred(timings.reference[row]!);
  const { fits, refusals } = fitEach(subject, measurement, options, (row) => !isExcluded(row));

  const timingVerdicts = new Uint8Array(timings.ns.length).map((_, row) =>
    TIMING_VERDICTS.indexOf(isExcluded(row) ? 'excluded' : 'channel-left-out'),
  );
  for (const { problem, outcome } of fits) {
    timingVerdictsOf(measurement, problem, outcome).forEach((verdict, row) => {
      timingVerdicts[problem.origin[row]!] = TIMING_VERDICTS.indexOf(verdict);
    });
  }
  const pointing = (when: 'before' | 'after') =>
    Float64Array.from(pulses, (_, pulse) =>
      rootMeanSquare(
        fits.flatMap(({ outcome }) => outcome.heldOut.pointingErrorDeg.get(pulse)?.[when] ?? []),
      ),
    );
  const remarks = (of: typeof notesOf) =>
    fits.flatMap(({ name, problem, outcome }) =>
      of({ problem, outcome, options, channels }).map((text) => (name ? `${name}: ${text}` : text)),
    );

  return {
    channels: channelSolutions(measurement, fits, absences, options),
    pulseVerdicts: pulseVerdictsOf(measurement, fits, options),
    pointingErrorDeg: { before: pointing('before'), after: pointing('after') },
    timingVerdicts,
    fits: fits.map(summaryOf),
    notes: remarks(notesOf),
    warnings: [
      ...refusals.map(({ name, cause }) => `${name || 'A part of the array'} is not calibrated: ${cause}`),
      ...remarks(warningsOf),
    ],
  };
}
