// What a peak's beam and its antennas hold, in units of the noise's power per sample.
import { unitVector } from '../../geometry/vectors';
import { type Aperture, apertureOf } from './aperture';
import type { Span } from './event';
import type { Peak, Search } from './peaks';

/** Energy that a wrong direction leaves out is looked for this far on either side, in bins. */
const SURROUNDINGS_BINS = 16;
/** So many antennas do not fall into step by chance. */
const MANY_ANTENNAS = 10;

export function energyOf({ beams }: Search, { direction }: Peak, aperture: Aperture, span: Span): number {
  const power = beams.power(aperture, unitVector(direction), span);
  let energy = 0;
  for (let at = 0; at < span.length; at++) energy += power[at]!;
  return energy;
}

export function memberEnergies(search: Search, peak: Peak, span: Span): number[] {
  const { members, anchor } = peak.aperture;
  return members.map((member) => energyOf(search, peak, { anchor, members: [member], weights: [1] }, span));
}

/**
 * The share of the antennas' energy above noise that adds coherently, at the most that its error allows.
 * With wrong delays, some direction always aligns a few antennas; the others' pulses then lie nearby.
 */
export function coherenceAtMost(search: Search, peak: Peak, aperture = peak.aperture): number {
  const margin = SURROUNDINGS_BINS * search.binSamples;
  const wide = { start: peak.span.start - margin, length: peak.span.length + 2 * margin };
  const shares = [peak.span, wide].map((span) => {
    const coherent = Math.max(energyOf(search, peak, aperture, span) - span.length, 0);
    const energies = memberEnergies(search, peak, span);
    const rest = energies.reduce((sum, energy) => sum + energy - span.length, -coherent);
    const restError = Math.sqrt(((energies.length - 1) * span.length) / search.heard.signals.band.width);
    const lost = rest - 2 * restError;
    return lost > 0 ? coherent / (coherent + lost) : 1;
  });
  return Math.min(...shares);
}

/** The peak's aperture, weighted by what each antenna hears. Null unless many hear the pulse. */
export function apertureAsHeard(search: Search, peak: Peak): Aperture | null {
  const { antennas, signals } = search.heard;
  const { length } = peak.span;
  const noise = length + Math.sqrt(length / signals.band.width);
  const gains = memberEnergies(search, peak, peak.span).map((energy) =>
    Math.sqrt(Math.max(energy - noise, 0)),
  );
  const { members, weights } = apertureOf(antennas, peak.aperture.members, gains);
  const effectiveCount = 1 / weights.reduce((sum, weight) => sum + weight ** 4, 0);
  return effectiveCount >= MANY_ANTENNAS ? { members, weights, anchor: peak.aperture.anchor } : null;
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
