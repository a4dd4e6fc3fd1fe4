// Whether a peak is a pulse, and whether its direction brings the antennas into step.
import { unitVector } from '../../geometry/vectors';
import { type Aperture, apertureOf } from './aperture';
import type { Span } from './event';
import type { Peak, Search } from './peaks';
import { scoreOf } from './significance';

/** Without its loudest antennas a pulse must still reach this share of the threshold. */
const SHARE_WITHOUT_LOUDEST = 0.55;
/** Energy that a wrong direction leaves out is looked for this far on either side, in bins. */
const SURROUNDINGS_BINS = 16;

function energyOf({ beams }: Search, { direction }: Peak, aperture: Aperture, span: Span): number {
  const power = beams.power(aperture, unitVector(direction), span);
  let energy = 0;
  for (let at = 0; at < span.length; at++) energy += power[at]!;
  return energy;
}

function memberEnergies(search: Search, peak: Peak, span: Span): number[] {
  const { members, anchor } = peak.aperture;
  return members.map((member) => energyOf(search, peak, { anchor, members: [member], weights: [1] }, span));
}

/** A glitch in a channel or two makes a strong beam in every direction, but is no pulse. */
export function isPulse(search: Search, peak: Peak, threshold: number): boolean {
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
export function coherenceAtMost(search: Search, peak: Peak): number {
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
