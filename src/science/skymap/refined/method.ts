// The refined method: whiten, search incoherently, search coherently, fit, and judge.
import { NO_POINTING, type Pointing } from '@/api/pointing/types';
import type { Pair } from '../../geometry/pairs';
import { RAD_PER_DEG, unitVector, wrapDeg } from '../../geometry/vectors';
import { inSamples, type PointingArray, type Recording, timelineStarts } from '../array';
import type { SkyRange } from '../grid';
import { lateness } from './aperture';
import type { Heard } from './event';
import { coordinateErrorsDeg, type Fit, fitDirection } from './fit';
import type { Peak } from './peaks';
import { cutSegments, opensAt, overlap, type Segments, type Window, windowAround } from './segments';
import { type Finding, SubarraySearch } from './subarray';
import { bendingWarning, WARNINGS } from './warnings';
import { whiten } from './whiten';

const NEXT_PEAKS = 3;
/** A rival is as good as the first peak if its score is within this much, or this share, of it. */
const AS_GOOD = { score: 3, share: 0.05 };
/** Past this error the delays hardly fix the direction. */
const UNFIXED_DEG = 10;
/** Below this share of coherent energy, the best direction is merely the least bad. */
const LEAST_COHERENCE = 0.4;

export interface Outcome {
  readonly pointing: Pointing;
  readonly drawn: () => Recording;
}

interface Subarray {
  /** Where its antennas are among the array's channels. */
  readonly indices: readonly number[];
  /** By index within the subarray. */
  readonly pairs: readonly Pair[];
  readonly search: SubarraySearch;
}

export class RefinedMethod {
  readonly #array: PointingArray;
  readonly #range: SkyRange;
  readonly #subarrays: readonly Subarray[];

  constructor(array: PointingArray, range: SkyRange) {
    const { channels, pairs, fieldOfViewDeg } = array;
    const { points, distance } = inSamples(array);
    this.#array = array;
    this.#range = range;
    this.#subarrays = [...new Set(pairs.map(([a]) => channels[a]!.subarray))].map((name) => {
      const indices = [...channels.keys()].filter((at) => channels[at]!.subarray === name);
      const antennas = {
        channels: indices.map((at) => channels[at]!),
        points: indices.map((at) => points[at]!),
        distance,
        fieldOfViewDeg,
      };
      const own = pairs.filter(([a]) => channels[a]!.subarray === name);
      return {
        indices,
        pairs: own.map(([a, b]) => [indices.indexOf(a), indices.indexOf(b)]),
        search: new SubarraySearch(antennas, range),
      };
    });
  }

  /** Subarrays are searched apart, and the clearest pulse counts. Null if none sees the sky searched. */
  point(recording: Recording): Outcome | null {
    const findings = this.#subarrays.flatMap((subarray) => {
      const listening = this.#listen(subarray, recording);
      const finding = listening && subarray.search.search(listening.heard);
      return finding ? [{ subarray, finding, zeroNs: listening.zeroNs }] : [];
    });
    const merit = ({ finding }: (typeof findings)[number]) =>
      (isFocused(finding) ? 1 : 0) - 1 / (1 + finding.peaks[0]!.score);
    const [best] = findings.sort((a, b) => merit(b) - merit(a));
    if (!best) return null;
    const { subarray, finding, zeroNs } = best;
    return isFocused(finding)
      ? this.#locate(subarray, finding, zeroNs, recording)
      : { pointing: noPulse(subarray, finding), drawn: () => recording };
  }

  #listen({ indices, search }: Subarray, recording: Recording): { heard: Heard; zeroNs: number } | null {
    const rows = indices.map((at) => recording.rows[at] ?? null);
    const usable = indices.filter((at) => recording.rows[at]);
    if (usable.length < 2) return null;
    const { count, stepNs } = this.#array.sampling;
    const { starts, zeroNs } = timelineStarts(
      { rows, openedNs: Float64Array.from(indices, (at) => recording.openedNs[at]!) },
      stepNs,
    );
    const signals = whiten(
      usable.map((at) => recording.rows[at]!),
      usable.map((at) => recording.filled?.[at] ?? count),
    );
    let row = 0;
    const rowOf = rows.map((samples) => (samples ? row++ : -1));
    return {
      heard: {
        antennas: search.antennas,
        signals,
        rowOf,
        starts: [...starts],
        duration: count + Math.max(...starts),
      },
      zeroNs,
    };
  }

  #locate(subarray: Subarray, finding: Finding, zeroNs: number, recording: Recording): Outcome {
    const { heard, topTime } = finding;
    const [peak, ...rivals] = finding.peaks as [Peak, ...Peak[]];
    const { stepNs } = this.#array.sampling;
    const window = windowAround(heard, peak.span, peak.aperture.anchor, unitVector(peak.direction));
    const fit = fitDirection(heard, peak, window, this.#range);
    const isUnfixed = Math.max(fit.thetaErrorRad, fit.acrossErrorRad) > UNFIXED_DEG * RAD_PER_DEG;
    const asGood = peak.score - Math.max(AS_GOOD.score, AS_GOOD.share * peak.score);
    const pointing: Pointing = {
      ...NO_POINTING,
      detected: true,
      phi: wrapDeg(fit.direction.phiDeg),
      theta: fit.direction.thetaDeg,
      ...coordinateErrorsDeg(fit),
      peak: meanCorrelation(fit.segments, peak, subarray.pairs),
      snr: snrOf(finding),
      pulseTimeNs:
        zeroNs +
        stepNs *
          (topTime - lateness(peak.aperture.anchor, unitVector(fit.direction), heard.antennas.distance)),
      ambiguous: isUnfixed || rivals.some(({ score }) => score >= asGood),
      nextPeaks: rivals
        .slice(0, NEXT_PEAKS)
        .map(({ direction, score }) => ({
          phi: wrapDeg(direction.phiDeg),
          theta: direction.thetaDeg,
          ratio: score / peak.score,
        })),
      warnings: [
        isUnfixed && WARNINGS.unfixed,
        fit.isAtEdge && WARNINGS.atEdge,
        fit.misfit !== null && WARNINGS.misfit,
        bendingWarning(
          peak.aperture.members.map((member) => heard.antennas.channels[member]!),
          this.#array.wavefront.refractiveIndex,
        ),
      ].filter((warning) => typeof warning === 'string'),
    };
    return { pointing, drawn: () => pulseAlone(subarray, heard, window, fit, recording) };
  }
}

function isFocused({ isPulse, coherenceAtMost }: Finding): boolean {
  return isPulse && coherenceAtMost >= LEAST_COHERENCE;
}

/** The envelope's power has twice the mean of the waveform's. */
function snrOf({ topPower }: Finding): number {
  return Math.sqrt(2 * topPower);
}

/** The correlation is that of the whole record, in the direction that came nearest to a pulse. */
function noPulse({ pairs }: Subarray, finding: Finding): Pointing {
  const { heard, isPulse } = finding;
  const peak = finding.peaks[0]!;
  const towards = unitVector(peak.direction);
  const reach = Math.min(heard.duration, 4096);
  const span = {
    start: Math.min(Math.max(peak.span.start - reach / 2, 0), heard.duration - reach),
    length: reach,
  };
  const window = {
    ...windowAround(heard, span, peak.aperture.anchor, towards),
    length: reach - 1,
    height: () => 1,
  };
  const segments = cutSegments(heard, peak.aperture.members, window, towards);
  return {
    ...NO_POINTING,
    peak: meanCorrelation(segments, peak, pairs),
    snr: snrOf(finding),
    warnings: isPulse ? [WARNINGS.unfocused] : [],
  };
}

function meanCorrelation(
  segments: Segments,
  { aperture: { members } }: Peak,
  pairs: readonly Pair[],
): number | null {
  const rowOf = new Map(members.map((member, row) => [member, row]));
  const norms = members.map((_, row) => Math.sqrt(overlap(segments, row, row)));
  let [sum, count] = [0, 0];
  for (const pair of pairs) {
    const a = rowOf.get(pair[0]);
    const b = rowOf.get(pair[1]);
    if (a === undefined || b === undefined) continue;
    sum += overlap(segments, a, b) / (norms[a]! * norms[b]!) || 0;
    count++;
  }
  return count > 0 ? Math.min(Math.max(sum / count, -1), 1) : null;
}

/** The whitened waveforms within the pulse's window, for the map. Other subarrays are left out. */
function pulseAlone(
  { indices }: Subarray,
  heard: Heard,
  window: Window,
  fit: Fit,
  recording: Recording,
): Recording {
  const { re, size, length } = heard.signals;
  const rows = recording.rows.map((_, channel) => {
    const antenna = indices.indexOf(channel);
    const row = heard.rowOf[antenna] ?? -1;
    if (row < 0) return null;
    const opens = opensAt(heard, antenna, window, unitVector(fit.direction));
    const samples = re
      .slice(row * size, row * size + length)
      .map((sample, at) => sample * window.height(at - opens));
    return samples.some((sample) => sample !== 0) ? samples : null;
  });
  return { rows, openedNs: recording.openedNs };
}
