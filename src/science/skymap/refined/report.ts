// From the peaks of one subarray to what the user is told.
import type { Direction } from '@/api/events/types';
import { NO_POINTING, type Pointing } from '@/api/pointing/types';
import type { Pair } from '../../geometry/pairs';
import { RAD_PER_DEG, separationDeg, unitVector, wrapDeg } from '../../geometry/vectors';
import { lateness } from './aperture';
import { crestOf, energyOf } from './energies';
import { coordinateErrorsDeg, type Fit, fitDirection } from './fit';
import { mirrorImage } from './mirror';
import { clampToRange, type Peak, type Search } from './peaks';
import { cutSegments, opensAt, overlap, type Segments, type Window, windowAround } from './segments';
import { scoreOf } from './significance';
import { bendingWarning, WARNINGS } from './warnings';

const NEXT_PEAKS = 3;
/** A rival is as good as the first peak if its score is within this much, or this share, of it. */
const AS_GOOD = { score: 5, share: 0.05 };
/** Past this error the delays hardly fix the direction. */
const UNFIXED_DEG = 10;
/** The search finds a mirror image, if at all, to within this. */
const SAME_IMAGE_DEG = 2;
const LONGEST_CORRELATED = 4096;

/** What a report needs to know besides the search. */
export interface Setting {
  readonly pairs: readonly Pair[];
  readonly refractiveIndex: number;
  /** Turns a time on the common timeline into nanoseconds. */
  readonly toNs: (samples: number) => number;
}

export interface Located {
  readonly pointing: Pointing;
  /** The window about the pulse, and where it opens in each antenna's record. */
  readonly gate: { readonly window: Window; readonly opens: readonly number[] };
}

/** `doubts` are warnings that also make the result ambiguous. */
export function reportPulse(
  search: Search,
  setting: Setting,
  peak: Peak,
  nextPeaks: readonly Peak[],
  doubts: readonly string[],
): Located {
  const { heard, range } = search;
  const { anchor, members } = peak.aperture;
  const window = windowAround(heard, peak.span, anchor, unitVector(peak.direction));
  const fit = fitDirection(heard, peak, window, range);
  const rivals = withMirror(search, peak, fit, nextPeaks);
  const towards = unitVector(fit.direction);
  const crest = crestOf(search, peak);
  const isUnfixed = Math.max(fit.thetaErrorRad, fit.acrossErrorRad) > UNFIXED_DEG * RAD_PER_DEG;
  const asGood = peak.score - Math.max(AS_GOOD.score, AS_GOOD.share * peak.score);
  const pointing: Pointing = {
    ...NO_POINTING,
    detected: true,
    phi: wrapDeg(fit.direction.phiDeg),
    theta: fit.direction.thetaDeg,
    ...coordinateErrorsDeg(fit),
    peak: meanCorrelation(fit.segments, members, setting.pairs),
    snr: crest.snr,
    pulseTimeNs: setting.toNs(crest.time - lateness(anchor, towards, heard.antennas.distance)),
    ambiguous: isUnfixed || doubts.length > 0 || rivals.some(({ score }) => score >= asGood),
    nextPeaks: rivals.slice(0, NEXT_PEAKS).map(({ direction, score }) => ({
      phi: wrapDeg(direction.phiDeg),
      theta: direction.thetaDeg,
      ratio: score / peak.score,
    })),
    warnings: [
      isUnfixed && WARNINGS.unfixed,
      ...doubts,
      fit.isAtEdge && WARNINGS.atEdge,
      fit.isMisfit && WARNINGS.misfit,
      bendingWarning(
        members.map((member) => heard.antennas.channels[member]!),
        setting.refractiveIndex,
      ),
    ].filter((warning) => typeof warning === 'string'),
  };
  return {
    pointing,
    gate: { window, opens: heard.rowOf.map((_, antenna) => opensAt(heard, antenna, window, towards)) },
  };
}

/** Adds the mirror image of the fitted direction, unless the errors or a known peak cover it. */
function withMirror(search: Search, peak: Peak, fit: Fit, known: readonly Peak[]): readonly Peak[] {
  const { heard, range } = search;
  const image = mirrorImage(heard.antennas, peak.aperture, fit.direction);
  if (!image) return known;
  const errorDeg = Math.hypot(fit.thetaErrorRad, fit.acrossErrorRad) / RAD_PER_DEG;
  const apartDeg = separationDeg(image, fit.direction);
  if (
    apartDeg < errorDeg ||
    separationDeg(image, clampToRange(image, range)) > Math.min(errorDeg, apartDeg / 4)
  )
    return known;
  const scoreToward = (direction: Direction) =>
    scoreOf(
      energyOf(search, { ...peak, direction }, peak.aperture, peak.span),
      peak.span.length,
      heard.signals.band,
    );
  const score = peak.score * Math.min(scoreToward(image) / scoreToward(fit.direction) || 0, 1);
  if (score < peak.score / 2) return known;
  const isFound = (other: Peak) =>
    separationDeg(other.direction, image) < Math.min(SAME_IMAGE_DEG + errorDeg, apartDeg / 2);
  if (known.some((other) => isFound(other) && other.score > score)) return known;
  const mirror = { ...peak, direction: image, score };
  return [mirror, ...known.filter((other) => !isFound(other))].sort((a, b) => b.score - a.score);
}

/** The correlation is that of the whole record, in the direction that came nearest to a pulse. */
export function reportNoDirection(
  search: Search,
  { pairs }: Setting,
  peak: Peak,
  warnings: string[],
): Pointing {
  const { heard } = search;
  const { anchor, members } = peak.aperture;
  const towards = unitVector(peak.direction);
  const length = Math.min(heard.duration, LONGEST_CORRELATED) - 1;
  const start = Math.min(Math.max(peak.span.start - length / 2, 0), heard.duration - length);
  const window = {
    opens: start - lateness(anchor, towards, heard.antennas.distance),
    length,
    height: () => 1,
  };
  const correlation = meanCorrelation(cutSegments(heard, members, window, towards), members, pairs);
  return { ...NO_POINTING, peak: correlation, snr: crestOf(search, peak).snr, warnings };
}

function meanCorrelation(
  segments: Segments,
  members: readonly number[],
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
