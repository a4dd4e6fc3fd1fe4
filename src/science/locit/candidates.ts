// Wrapped phases can fit several positions. This finds them, and weighs them against each other.
import type { Vector } from '@/api/events/types';
import { coherenceOf, TURN_RAD } from '../fit/angles';
import { fitPhases, type PhaseFit, type PhaseProblem, residualsOf, withBestOffsets } from '../fit/phase-fit';
import { median } from '../fit/statistics';
import { norm, subtract } from '../geometry/vectors';
import {
  designOf,
  flatten,
  type Sample,
  type SampleSeries,
  termCount,
  type Terms,
  wavenumberOf,
} from './model';
import { differences, frequenciesOf } from './samples';
import { startsNear } from './starts';

/** Samples of one source this close in time see the same atmosphere. */
const SCAN_DAYS = 180 / 86400;
/** The coherence that no side lobe of the true solution reaches: a floor, and a multiple of chance. */
const SURE_COHERENCE = 0.6;
const SURE_TIMES_CHANCE = 4.3;
/** A start is refined only if it is at least this coherent, relative to the best. */
const PROMISING = 0.7;

/** Scans beyond the number of terms. */
const FEWEST_TO_JUDGE_SHARING = 12;

export interface Candidate {
  readonly fit: PhaseFit;
  /** The log of its odds against random phases, less a charge for lying far from the assumed position. */
  readonly evidence: number;
  /** The same, on the most cautious measure of how much noise the samples of a scan share. */
  readonly leastEvidence: number;
}

type Solved = Pick<PhaseFit, 'parameters'>;

export const positionOf = ({ parameters }: Solved): Vector => [
  parameters[0]!,
  parameters[1]!,
  parameters[2]!,
];
export const wavelengthOf = (series: readonly SampleSeries[]): number =>
  TURN_RAD / wavenumberOf(Math.max(...frequenciesOf(series)));
export const sourceCount = (samples: readonly Sample[]): number =>
  new Set(samples.map(({ fieldId }) => fieldId)).size;

function scansOf(samples: readonly Sample[]) {
  const clusters = new Int32Array(samples.length);
  let [clusterCount, first] = [0, undefined as Sample | undefined];
  for (const at of [...samples.keys()].sort((a, b) => samples[a]!.timeMjd - samples[b]!.timeMjd)) {
    const sample = samples[at]!;
    if (sample.fieldId !== first?.fieldId || sample.timeMjd - first.timeMjd > SCAN_DAYS) {
      [clusterCount, first] = [clusterCount + 1, sample];
    }
    clusters[at] = clusterCount - 1;
  }
  return { clusters, clusterCount };
}

export interface PositionProblem extends PhaseProblem {
  readonly series: readonly SampleSeries[];
  readonly terms: Terms;
  readonly samples: readonly Sample[];
  /** Of each sample, in radians a metre. */
  readonly wavenumbers: Float64Array;
}

export function positionProblem(series: readonly SampleSeries[], terms: Terms): PositionProblem {
  const flat = flatten(series);
  const design = designOf(flat.samples, terms, false);
  for (let at = 0; at < design.values.length; at++)
    design.values[at]! *= flat.wavenumbers[Math.floor(at / design.columns)]!;
  const errorsRad = new Float64Array(flat.samples.map(({ errorRad }) => errorRad));
  const noise = { errorsRad, typicalErrorRad: median(errorsRad), groupCount: series.length };
  return { series, terms, design, ...flat, ...noise, ...scansOf(flat.samples) };
}

/** Whether two fits are the same peak of the likelihood. */
export function areAlike(a: Solved, b: Solved, wavelengthM: number): boolean {
  return norm(subtract(positionOf(a), positionOf(b))) < wavelengthM / 4;
}

/** A chance fit to few scans can absorb the noise that their samples share, and so find none. All is then taken as shared. */
function leastDependence({ samples, clusterCount, design }: PositionProblem): number {
  const spareScans = Math.max(1, clusterCount - design.columns - 1);
  return spareScans < FEWEST_TO_JUDGE_SHARING ? samples.length / spareScans : 1;
}

/** Best first. Chance makes a peak in each cell of the volume searched, so a far one must be higher. */
function ranked(fits: readonly PhaseFit[], problem: PositionProblem): Candidate[] {
  const { series, terms, samples } = problem;
  const halfWaveM = wavelengthOf(series) / 2;
  const days = samples.map(({ timeDays }) => timeDays);
  const spanDays = days.reduce((a, b) => Math.max(a, b)) - days.reduce((a, b) => Math.min(a, b));
  const { dependence } = fits.reduce((best, fit) => (fit.logOdds > best.logOdds ? fit : best));
  return fits
    .map((fit) => {
      const driftM = terms.fitDelayRate ? Math.abs(fit.parameters.at(-1)!) * spanDays : 0;
      const charge =
        3.5 * Math.log1p((norm(positionOf(fit)) / halfWaveM) ** 2) +
        1.5 * Math.log1p((driftM / halfWaveM) ** 2);
      const leastEvidence =
        fit.logOdds / Math.max(dependence, fit.dependence, leastDependence(problem)) - charge;
      return { fit, evidence: fit.logOdds / dependence - charge, leastEvidence };
    })
    .sort((a, b) => b.evidence - a.evidence);
}

/** Where the phase differences between frequencies put the antenna. They wrap far less often. */
function coarsePositions(series: readonly SampleSeries[], terms: Terms): Vector[] {
  const [lowHz, ...higherHz] = frequenciesOf(series).sort((a, b) => a - b);
  return [...new Set([...higherHz.slice(0, 1), ...higherHz.slice(-1)])].flatMap((highHz) => {
    const beats = differences(series, lowHz!, highHz).filter(({ readings }) => readings.length > 0);
    const [best] =
      beats.length > 0 ? findCandidates(positionProblem(beats, { ...terms, fitKterm: false }), []) : [];
    return best ? [positionOf(best.fit)] : [];
  });
}

/** The solutions worth a thought, best first. `hints` are parameters from fits of related data. */
export function findCandidates(problem: PositionProblem, hints: readonly Float64Array[]): Candidate[] {
  const { series, terms, samples } = problem;
  const spareSources = Math.max(1, sourceCount(samples) - termCount(terms));
  const sure = Math.max(SURE_COHERENCE, SURE_TIMES_CHANCE / Math.sqrt(spareSources));
  const fits: PhaseFit[] = [];
  function isSureAfter(starts: readonly Float64Array[]): boolean {
    const coherenceAt = (start: Float64Array) =>
      coherenceOf(residualsOf(problem, withBestOffsets(problem, start)));
    const coherences = starts.length > 1 ? starts.map(coherenceAt) : [1];
    const least = PROMISING * Math.max(...coherences, ...fits.map(({ coherence }) => coherence));
    return starts.some((start, at) => {
      const fit = coherences[at]! >= least && fitPhases(problem, start);
      if (fit) fits.push(fit);
      return fit && fit.coherence > sure;
    });
  }
  const isSure =
    hints.some((hint) => isSureAfter([hint])) ||
    isSureAfter([new Float64Array(termCount(terms))]) ||
    isSureAfter(startsNear([0, 0, 0], series, terms));
  if (!isSure) {
    coarsePositions(series, terms)
      .filter((centreM) => norm(centreM) > 2 * wavelengthOf(series))
      .some((centreM) => isSureAfter(startsNear(centreM, series, terms)));
  }
  return fits.length > 0 ? ranked(fits, problem) : [];
}
