import type { Fit, Solution } from './types';

const NS_PER_S = 1e9;
const HOURS_PER_DAY = 24;

export function phaseRmsDeg({ rmsS, frequenciesHz }: Pick<Fit, 'rmsS' | 'frequenciesHz'>): number {
  return (360 * rmsS * frequenciesHz.reduce((total, hertz) => total + hertz, 0)) / frequenciesHz.length;
}

const times = (number: number | undefined, factor: number) => (number === undefined ? null : number * factor);

/** A solution as `--json` gives it: metres, nanoseconds, nanoseconds an hour and degrees. */
export function rowOf({ antenna, ddi, fit, reason }: Solution) {
  return {
    antenna: antenna.name,
    station: antenna.station,
    reference: antenna.reference,
    ddi,
    itrf: fit?.itrfM.value ?? null,
    itrfError: fit?.itrfM.error ?? null,
    local: fit?.localM.value ?? null,
    localError: fit?.localM.error ?? null,
    k: fit?.kM?.value ?? null,
    kError: fit?.kM?.error ?? null,
    delay: times(fit?.delayS.value, NS_PER_S),
    delayError: times(fit?.delayS.error, NS_PER_S),
    rate: times(fit?.rateSPerDay?.value, NS_PER_S / HOURS_PER_DAY),
    rateError: times(fit?.rateSPerDay?.error, NS_PER_S / HOURS_PER_DAY),
    rms: times(fit?.rmsS, NS_PER_S),
    phaseRms: fit && phaseRmsDeg(fit),
    samples: fit?.track.weight.length ?? null,
    outliers: fit?.track.weight.filter((weight) => weight === 0).length ?? null,
    unwrapped: fit?.unwrapped ?? null,
    doubtful: fit?.doubtful ?? null,
    warning: fit?.warning ?? null,
    reason,
  };
}

export type SolutionRow = ReturnType<typeof rowOf>;

export function labelOf({ antenna, ddi }: Solution): string {
  return ddi === null ? antenna.name : `${antenna.name}, DDI ${ddi}`;
}

/** The reference antenna's solution is zero by definition, so it counts only when nothing else was asked for. */
export function isAnySolved(solutions: readonly Solution[]): boolean {
  const others = solutions.filter(({ antenna }) => !antenna.reference);
  return (others.length > 0 ? others : solutions).some(({ fit }) => fit);
}
