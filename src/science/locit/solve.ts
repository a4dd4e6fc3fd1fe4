// Fits one antenna: its windows together, each alone, or the difference of two.
import type { FitOptions } from '@/api/locit/options';
import { isRobust } from '@/api/locit/robust';
import type { Antenna, AntennaGains, Observation, Outcome, Solution, Track } from '@/api/locit/types';
import { apparentSiderealTimeRad } from '../astrometry/earth';
import { type Site, siteOf } from '../astrometry/site';
import { positiveRad } from '../fit/angles';
import { add } from '../geometry/vectors';
import { findCandidates, positionProblem, sourceCount } from './candidates';
import { locate } from './locate';
import { flatten, type PathFit, type Sample, termCount } from './model';
import { fitPlain } from './plain';
import {
  constancyDoubt,
  estimatesOf,
  kTermWarning,
  noiseWarning,
  rmsOf,
  tooFewDirections,
  toSeconds,
} from './report';
import { fitRobust } from './robust';
import { differences, frequenciesOf, isConstant, type Series, seriesOf } from './samples';

const GROUND_RADII_M = [6.35e6, 6.39e6] as const;

export interface AntennaJob {
  readonly gains: AntennaGains;
  readonly observation: Observation;
  /** Indices of the polarisations to fit. */
  readonly polarisations: readonly number[];
  readonly options: FitOptions;
}

const without = (reason: string): Outcome => ({ fit: null, reason });

function trackOf(samples: readonly Sample[], { pathM, modelM, weight }: PathFit, site: Site): Track {
  const column = (of: (sample: Sample) => number) => new Float64Array(samples.map(of));
  return {
    timeDays: column(({ timeDays }) => timeDays),
    delayS: pathM.map(toSeconds),
    modelS: modelM.map(toSeconds),
    hourAngleRad: column(({ hourAngleRad }) => hourAngleRad),
    declinationRad: column(({ declinationRad }) => declinationRad),
    elevationRad: column(({ elevationRad }) => elevationRad),
    siderealTimeRad: column(({ timeMjd }) =>
      positiveRad(apparentSiderealTimeRad(timeMjd) + site.longitudeRad),
    ),
    weight,
  };
}

function fitSeries(
  all: readonly Series[],
  site: Site,
  job: AntennaJob,
  hints: readonly Float64Array[],
): Outcome {
  const { options } = job;
  const { reference } = job.gains.antenna;
  const series = locate(all, site, job.observation, options);
  if (series.length === 0)
    return without(`None of its samples is above the elevation limit of ${options.elevationLimit}°.`);
  const { samples, phasesRad, wavenumbers } = flatten(series);
  const plain = fitPlain(
    samples,
    phasesRad.map((phase, at) => phase / wavenumbers[at]!),
    options,
  );
  if (!plain) return without(tooFewDirections(samples.length));
  const sources = sourceCount(samples);
  const fewSources =
    !reference && sources <= termCount(options) + 1
      ? `It saw only ${sources} sources, too few to tell its position from errors in theirs.`
      : null;
  if (fewSources && isRobust(options)) return without(`${fewSources} Only plain least squares will fit it.`);
  const found = isRobust(options) && !reference ? fitRobust(series, options, plain, hints) : plain;
  if (!found)
    return without(
      'Its phases follow no position better than random ones would: they are too noisy or too few, or it is too far off.',
    );

  const track = trackOf(samples, found, site);
  const scatter = { track, rmsS: rmsOf(track), frequenciesHz: frequenciesOf(series) };
  const doubt = fewSources ?? constancyDoubt(series, reference) ?? found.doubt;
  const warning =
    [doubt, noiseWarning(scatter, options), !reference && kTermWarning(samples, found, options)]
      .filter(Boolean)
      .join(' ') || null;
  const estimates = estimatesOf(found, options, site.longitudeRad);
  return {
    fit: { ...estimates, ...scatter, unwrapped: found.unwrapped, warning, doubtful: doubt !== null },
    reason: null,
  };
}

function unfitness({ mount }: Antenna, { radiusM }: Site, { fitKterm }: FitOptions): string | null {
  if (!(radiusM > GROUND_RADII_M[0] && radiusM < GROUND_RADII_M[1]))
    return 'Its position is not on the ground in ITRF metres.';
  const isAltAz = mount === '' || /^ALT-?AZ/i.test(mount);
  return fitKterm && !isAltAz ? `The k term is for alt-azimuth mounts, and its mount is ${mount}.` : null;
}

const isEmpty = (series: readonly Series[]) => series.every(({ readings }) => readings.length === 0);

/** Constant phases would fit an offset of zero perfectly, and outweigh those that were measured. */
function withoutPlaceholders(byWindow: readonly Series[][], { gains, options }: AntennaJob) {
  const constant = options.compat || gains.antenna.reference ? [] : byWindow.flat().filter(isConstant);
  const measured = byWindow.map((series) => series.filter((one) => !constant.includes(one)));
  if (constant.length === 0 || isEmpty(measured.flat())) return { byWindow, note: null };
  const note = `${constant.length} of its windows' polarisations have the same phase throughout, and are left out.`;
  return { byWindow: measured, note };
}

function noted(outcome: Outcome, note: string | null): Outcome {
  const { fit, reason } = outcome;
  if (note === null) return outcome;
  if (!fit) return without(`${reason} ${note}`);
  return { fit: { ...fit, warning: fit.warning ? `${fit.warning} ${note}` : note }, reason };
}

export function solveAntenna(job: AntennaJob): Solution[] {
  const { gains, polarisations, options } = job;
  const { antenna, windows } = gains;
  const site = siteOf(add(antenna.positionM, antenna.offsetM));
  const unfit = unfitness(antenna, site, options);
  const read = windows.map((window) =>
    seriesOf(window, polarisations, options.rereference ?? isRobust(options)),
  );
  const { byWindow, note } = withoutPlaceholders(read, job);
  const all = byWindow.flat();

  function solve(series: readonly Series[], hints: readonly Float64Array[] = []): Outcome {
    if (isEmpty(series)) return without('It has no unflagged gains.');
    if (unfit) return without(unfit);
    if (options.combineDdis !== 'difference') return fitSeries(series, site, job, hints);
    const frequencies = frequenciesOf(series);
    const beats = differences(series, Math.min(...frequencies), Math.max(...frequencies));
    if (frequencies.length < 2 || isEmpty(beats))
      return without('No scan has unflagged gains in both windows.');
    return fitSeries(beats, site, job, hints);
  }

  if (options.combineDdis !== 'no' || windows.length === 0)
    return [{ antenna, ddi: null, ...noted(solve(all), note) }];
  // One window alone may wrap too often to be searched, so each starts from the fit of all.
  const together = isRobust(options) && !unfit ? locate(all, site, job.observation, options) : [];
  const hints =
    together.length > 0
      ? findCandidates(positionProblem(together, options), [])
          .slice(0, 1)
          .map(({ fit }) => fit.parameters)
      : [];
  return windows.map(({ ddi }, at) => ({ antenna, ddi, ...noted(solve(byWindow[at]!, hints), note) }));
}
