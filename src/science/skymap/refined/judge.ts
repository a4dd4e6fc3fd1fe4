// Whether a peak is a pulse, and whether its direction brings the antennas into step.
import { unitVector } from '../../geometry/vectors';
import type { Tone } from '../../signal/sines';
import { apertureOf, lateness } from './aperture';
import { apertureAsHeard, coherenceAtMost, energyOf, memberEnergies } from './energies';
import type { Span } from './event';
import { UNKNOWNS } from './fit';
import type { Peak, Search } from './peaks';
import { scoreOf } from './significance';
import { WARNINGS } from './warnings';

/** With less of its energy coherent, the best direction is in doubt; or merely the least bad, and not given. */
const COHERENCE = { doubtful: 0.7, none: 0.45 };
/** Without its loudest antennas a pulse must still reach this share of the threshold. */
const SHARE_WITHOUT_LOUDEST = 0.55;
/**
 * The record is sampled in so many stretches. Where all but the `quiet` ones exceed the noise by over `margin`,
 * something lasts, and a pulse must have `contrast` times that excess.
 */
const BACKGROUND = { stretches: 8, quiet: 1, margin: 0.1, contrast: 25 };
/** A carrier comes from a direction if this much of its amplitude adds up there. */
const SAME_SOURCE_SHARE = 0.85;
/** An antenna is silent with under this share of the energy expected, if that is so many sigma too little. */
const SILENT = { share: 0.2, sigmas: 2.5 };

export interface Verdict {
  /** The best peak that passes for a pulse, or else the best of all. */
  readonly peak: Peak;
  /** Whether it is a pulse with a direction. */
  readonly isPulse: boolean;
  /** Why that direction is in doubt, or why a pulse has none. */
  readonly doubts: string[];
}

export function judgePeaks(
  search: Search,
  peaks: readonly Peak[],
  threshold: number,
  modulated: readonly Tone[] = [],
): Verdict {
  const peak = peaks.find((each) => isSignificant(search, each, threshold));
  if (!peak) return { peak: peaks[0]!, isPulse: false, doubts: [] };
  const lasts = isLasting(search, peak);
  const hasCarrier = modulated.some((tone) => comesWith(search, peak, tone));
  if (lasts && hasCarrier) return { peak, isPulse: false, doubts: [] };
  const coherence = coherenceOf(search, peak);
  if (coherence < COHERENCE.none) return { peak, isPulse: false, doubts: [WARNINGS.unfocused] };
  const doubts = [
    coherence < COHERENCE.doubtful && WARNINGS.blurred,
    isUnconfirmed(search, peak) && WARNINGS.unconfirmed,
    hasCarrier && WARNINGS.transmitter,
    lasts && WARNINGS.lasting,
  ];
  return { peak, isPulse: true, doubts: doubts.filter((doubt) => doubt !== false) };
}

/** The gains assumed may be far off, as for directional antennas whose boresights are not given. */
function coherenceOf(search: Search, peak: Peak): number {
  const asAssumed = coherenceAtMost(search, peak);
  const aperture = asAssumed < COHERENCE.doubtful ? apertureAsHeard(search, peak) : null;
  const asHeard = aperture ? coherenceAtMost(search, peak, aperture) : 0;
  return asHeard < COHERENCE.doubtful ? asAssumed : asHeard;
}

/** A transmitter too wide to subtract, or the Sun, makes a strong beam throughout the record. */
function isLasting(search: Search, peak: Peak): boolean {
  const { duration, signals } = search.heard;
  const { stretches, quiet, margin, contrast } = BACKGROUND;
  const excessIn = (span: Span) => energyOf(search, peak, peak.aperture, span) / span.length - 1;
  const stride = duration / (stretches + 1);
  const length = Math.min(Math.ceil(stride), signals.padding);
  const excesses = Array.from({ length: stretches }, (_, at) =>
    excessIn({ start: (at + 0.5) * stride, length }),
  );
  return excessIn(peak.span) < contrast * (excesses.sort((a, b) => a - b)[quiet]! - margin);
}

/** A glitch in a channel or two makes a strong beam in every direction, but is no pulse. */
function isSignificant(search: Search, peak: Peak, threshold: number): boolean {
  if (peak.score <= threshold) return false;
  const { antennas, signals } = search.heard;
  const { members, weights, anchor } = peak.aperture;
  const loudness = memberEnergies(search, peak, peak.span).map((energy, at) => energy * weights[at]! ** 2);
  const kept = [...members.keys()]
    .sort((a, b) => loudness[b]! - loudness[a]!)
    .slice(members.length >= 8 ? 2 : 1);
  const rest = apertureOf(
    antennas,
    kept.map((at) => members[at]!),
    kept.map((at) => weights[at]!),
  );
  const energy = energyOf(search, peak, { ...rest, anchor }, peak.span);
  return scoreOf(energy, peak.span.length, signals.band) > SHARE_WITHOUT_LOUDEST * threshold;
}

/** Whether the antennas beyond the three that any direction can satisfy are all silent. */
function isUnconfirmed(search: Search, peak: Peak): boolean {
  const { members, weights } = peak.aperture;
  // Among more, three antennas are too small a share of the energy to pass as coherent.
  if (members.length <= UNKNOWNS || members.length > 2 * UNKNOWNS) return false;
  const { length } = peak.span;
  const excesses = memberEnergies(search, peak, peak.span).map((energy) => energy - length);
  const level = excesses.map((excess, at) => excess / weights[at]! ** 2).sort((a, b) => b - a)[1]!;
  const silent = excesses.filter((excess, at) => {
    const expected = level * weights[at]! ** 2;
    const error = Math.sqrt((length + 2 * expected) / search.heard.signals.band.width);
    return excess < SILENT.share * expected && expected - excess > SILENT.sigmas * error;
  });
  return members.length - silent.length <= UNKNOWNS;
}

/** Whether a carrier's phases across the antennas are those of a wave from the peak's direction. */
function comesWith({ heard }: Search, { aperture, direction }: Peak, tone: Tone): boolean {
  const { points, distance } = heard.antennas;
  const towards = unitVector(direction);
  let [sumRe, sumIm, inStep] = [0, 0, 0];
  aperture.members.forEach((member, at) => {
    const [re, im] = tone.phasors[member]!;
    const turn = tone.radPerSample * (lateness(points[member]!, towards, distance) - heard.starts[member]!);
    const weight = aperture.weights[at]!;
    sumRe += weight * (re * Math.cos(turn) - im * Math.sin(turn));
    sumIm += weight * (re * Math.sin(turn) + im * Math.cos(turn));
    inStep += weight * Math.hypot(re, im);
  });
  return Math.hypot(sumRe, sumIm) > SAME_SOURCE_SHARE * inStep;
}
