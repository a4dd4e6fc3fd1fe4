// Whether a peak is a pulse, and whether its direction brings the antennas into step.
import { unitVector } from '../../geometry/vectors';
import type { Tone } from '../../signal/sines';
import { type Aperture, apertureOf, lateness } from './aperture';
import type { Span } from './event';
import { UNKNOWNS } from './fit';
import type { Peak, Search } from './peaks';
import { scoreOf } from './significance';
import { WARNINGS } from './warnings';

/** With less of its energy coherent, the best direction is in doubt; or merely the least bad, and not given. */
const COHERENCE = { doubtful: 0.7, none: 0.45 };
/** Without its loudest antennas a pulse must still reach this share of the threshold. */
const SHARE_WITHOUT_LOUDEST = 0.55;
/** Energy that a wrong direction leaves out is looked for this far on either side, in bins. */
const SURROUNDINGS_BINS = 16;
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
  const coherence = coherenceAtMost(search, peak);
  if (coherence < COHERENCE.none) return { peak, isPulse: false, doubts: [WARNINGS.unfocused] };
  const doubts = [
    coherence < COHERENCE.doubtful && WARNINGS.blurred,
    isUnconfirmed(search, peak) && WARNINGS.unconfirmed,
    hasCarrier && WARNINGS.transmitter,
    lasts && WARNINGS.lasting,
  ];
  return { peak, isPulse: true, doubts: doubts.filter((doubt) => doubt !== false) };
}

export function energyOf({ beams }: Search, { direction }: Peak, aperture: Aperture, span: Span): number {
  const power = beams.power(aperture, unitVector(direction), span);
  let energy = 0;
  for (let at = 0; at < span.length; at++) energy += power[at]!;
  return energy;
}

function memberEnergies(search: Search, peak: Peak, span: Span): number[] {
  const { members, anchor } = peak.aperture;
  return members.map((member) => energyOf(search, peak, { anchor, members: [member], weights: [1] }, span));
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

/**
 * The share of the antennas' energy above noise that adds coherently, at the most that its error allows.
 * With wrong delays, some direction always aligns a few antennas; the others' pulses then lie nearby.
 */
function coherenceAtMost(search: Search, peak: Peak): number {
  const margin = SURROUNDINGS_BINS * search.binSamples;
  const wide = { start: peak.span.start - margin, length: peak.span.length + 2 * margin };
  const shares = [peak.span, wide].map((span) => {
    const coherent = Math.max(energyOf(search, peak, peak.aperture, span) - span.length, 0);
    const energies = memberEnergies(search, peak, span);
    const rest = energies.reduce((sum, energy) => sum + energy - span.length, -coherent);
    const restError = Math.sqrt(((energies.length - 1) * span.length) / search.heard.signals.band.width);
    const lost = rest - 2 * restError;
    return lost > 0 ? coherent / (coherent + lost) : 1;
  });
  return Math.min(...shares);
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

/** The beam's highest envelope over its noise rms, and when that passes the anchor. */
export function crestOf(
  { beams }: Search,
  { aperture, direction, span }: Peak,
): { snr: number; time: number } {
  const power = beams.power(aperture, unitVector(direction), span).subarray(0, span.length);
  const top = power.reduce((most, value) => Math.max(most, value), 0);
  // The envelope's power has twice the mean of the waveform's.
  return { snr: Math.sqrt(2 * top), time: span.start + power.indexOf(top) };
}
