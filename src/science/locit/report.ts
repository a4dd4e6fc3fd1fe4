// A fit in the units that it is stored in, with whatever should make its reader wary.
import type { Vector } from '@/api/events/types';
import { phaseRmsDeg } from '@/api/locit/rows';
import type { FitOptions } from '@/api/locit/options';
import { isRobust } from '@/api/locit/robust';
import { type Fit, LIGHT_M_PER_S, type Track } from '@/api/locit/types';
import { wrapRad } from '../fit/angles';
import { diagonal } from '../fit/least-squares';
import { rootMeanSquare } from '../fit/statistics';
import { toItrf } from './frames';
import type { Look, PathFit } from './model';
import { fitPlain } from './plain';
import { isConstant, type Series } from './samples';

const RANDOM_RMS_DEG = 104;
const NOISY_RMS_DEG = 65;
/** Plain least squares cannot tell noise from wraps, which show from here. */
const PLAIN_WRAPS_RMS_DEG = 35;

const K_TERM_SIGMAS = 4;
/** The most by which the reference antenna's own phase may change. */
const REFERENCE_RANGE_RAD = 0.01;

export const toSeconds = (metres: number): number => metres / LIGHT_M_PER_S;

export function estimatesOf(
  { parameters, covariance, constantM }: PathFit,
  options: FitOptions,
  longitudeRad: number,
) {
  const errors = diagonal(covariance).map(Math.sqrt);
  const vector = (values: Float64Array): Vector => [values[0]!, values[1]!, values[2]!];
  const localM = { value: vector(parameters), error: vector(errors) };
  return {
    localM,
    // astrohack leaves the covariance of x and y out.
    itrfM: toItrf(localM, options.compat ? 0 : covariance[1]!, longitudeRad),
    delayS: { value: toSeconds(constantM.value), error: toSeconds(constantM.error) },
    kM: options.fitKterm ? { value: parameters[3]!, error: errors[3]! } : null,
    rateSPerDay: options.fitDelayRate
      ? { value: toSeconds(parameters.at(-1)!), error: toSeconds(errors.at(-1)!) }
      : null,
  };
}

export function rmsOf({ delayS, modelS, weight }: Track): number {
  return rootMeanSquare(delayS.map((delay, at) => delay - modelS[at]!).filter((_, at) => weight[at]! > 0));
}

export function noiseWarning(
  { rmsS, frequenciesHz, track }: Pick<Fit, 'rmsS' | 'frequenciesHz' | 'track'>,
  options: FitOptions,
): string | null {
  const rmsDeg = Math.round(phaseRmsDeg({ rmsS, frequenciesHz }));
  const outlierShare = track.weight.filter((weight) => weight === 0).length / track.weight.length;
  if (!isRobust(options) && rmsDeg > PLAIN_WRAPS_RMS_DEG) {
    return `The residuals are ${rmsDeg}° rms: the phases may have wrapped, which plain least squares cannot follow.`;
  }
  if (rmsDeg > NOISY_RMS_DEG)
    return `The residuals are ${rmsDeg}° rms, nearing the ${RANDOM_RMS_DEG}° of random phases.`;
  return outlierShare > 0.2
    ? `${Math.round(100 * outlierShare)}% of the samples are outliers: look for a phase jump or a bad window.`
    : null;
}

/** A k term that is left out moves the position by about as much, and hardly shows in the scatter. */
export function kTermWarning(
  looks: readonly Look[],
  { pathM, modelM, weight, dependence }: PathFit,
  options: FitOptions,
): string | null {
  if (options.fitKterm || !isRobust(options)) return null;
  const isKept = (_: unknown, at: number) => weight[at]! > 0;
  const residualsM = pathM.map((path, at) => path - modelM[at]!).filter(isKept);
  const trial = fitPlain(looks.filter(isKept), residualsM, { ...options, fitKterm: true });
  if (!trial) return null;
  const [kMm, errorMm] = [
    1000 * trial.parameters[3]!,
    1000 * Math.sqrt(diagonal(trial.covariance)[3]! * dependence),
  ];
  if (!(Math.abs(kMm) > K_TERM_SIGMAS * errorMm)) return null;
  return `The residuals show a k term of about ${kMm.toPrecision(2)} mm, which biases the position unless it is fitted.`;
}

/** The reference antenna's phases should be constant, and no other's. */
export function constancyDoubt(series: readonly Series[], isReference: boolean): string | null {
  if (!isReference) {
    return series.every(isConstant)
      ? 'Its phase is exactly the same throughout, as in a table of amplitudes alone.'
      : null;
  }
  const changes = ({ readings }: Series) =>
    readings.some(
      ({ phaseRad }) => Math.abs(wrapRad(phaseRad - readings[0]!.phaseRad)) > REFERENCE_RANGE_RAD,
    );
  return series.some(changes)
    ? "The reference's own phase changes, which disturbs every other solution. Fit the gain table itself, without --compat."
    : null;
}

export function tooFewDirections(samples: number): string {
  return `Its ${samples} samples lie in too few directions, or at too few times, to tell the parameters apart.`;
}
