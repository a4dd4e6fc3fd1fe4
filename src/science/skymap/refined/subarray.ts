// The refined method on one subarray: from its rows to a judged peak.
import { unitVector } from '../../geometry/vectors';
import { withScratch } from '../../signal/kernels';
import type { SkyRange } from '../grid';
import { type Antennas, apertureOf } from './aperture';
import { Beams } from './beams';
import { findCandidates } from './candidates';
import { divideSky, type SkyCells } from './cells';
import type { Heard } from './event';
import { findPeaks, LONGEST_BINS, type Peak } from './peaks';
import { detectionThreshold, scoreOf } from './significance';

/** A time bin is about this share of one over the bandwidth. */
const BIN_PER_RESOLUTION = 0.7;
/** Without its loudest antennas a pulse must still reach this share of the threshold. */
const SHARE_WITHOUT_LOUDEST = 0.55;

export interface Finding {
  readonly heard: Heard;
  /** Those that pass for a pulse, the best first. Without any, the best of the rest alone. */
  readonly peaks: readonly Peak[];
  readonly isPulse: boolean;
  /** The first peak's highest beam power, over that of the noise, and when it passes the anchor. */
  readonly topPower: number;
  readonly topTime: number;
  /** The share of the antennas' energy above noise that adds coherently, plus twice its error. */
  readonly coherenceAtMost: number;
}

export class SubarraySearch {
  readonly antennas: Antennas;
  readonly #range: SkyRange;
  readonly #skies = new Map<number, SkyCells>();

  constructor(antennas: Antennas, range: SkyRange) {
    this.antennas = antennas;
    this.#range = range;
  }

  /** Null if no two usable antennas see any of the sky searched. */
  search(heard: Heard): Finding | null {
    const sky = this.#skyFor(heard);
    const { binSamples } = sky;
    const candidates = findCandidates(heard, sky);
    const threshold = detectionThreshold(heard, sky);
    return withScratch(() => {
      const beams = new Beams(heard, 2 * LONGEST_BINS * binSamples);
      const all = findPeaks({ heard, beams, range: this.#range, binSamples }, candidates);
      if (all.length === 0) return null;
      const isPulse = (peak: Peak) =>
        peak.score > threshold && scoreWithoutLoudest(heard, beams, peak) > SHARE_WITHOUT_LOUDEST * threshold;
      const first = all.findIndex(isPulse);
      const peaks = first < 0 ? all.slice(0, 1) : all.slice(first);
      return { heard, peaks, isPulse: first >= 0, ...describe(heard, beams, peaks[0]!) };
    });
  }

  /** Bins come in a few sizes only, so that events of one run share their cells. */
  #skyFor({ signals }: Heard): SkyCells {
    const wanted = Math.round(
      1.5 **
        Math.floor(Math.log(Math.max(1, BIN_PER_RESOLUTION / signals.band.width)) / Math.log(1.5) + 0.25),
    );
    if (!this.#skies.has(wanted)) this.#skies.set(wanted, divideSky(this.antennas, this.#range, wanted));
    return this.#skies.get(wanted)!;
  }
}

function energyOf(beams: Beams, { direction, span }: Peak, aperture: Peak['aperture']): number {
  return beams
    .power(aperture, unitVector(direction), span)
    .subarray(0, span.length)
    .reduce((sum, power) => sum + power, 0);
}

function memberEnergies(beams: Beams, peak: Peak): number[] {
  return peak.aperture.members.map((member) =>
    energyOf(beams, peak, { ...peak.aperture, members: [member], weights: [1] }),
  );
}

/** A glitch in a channel or two makes a strong beam in every direction, but is no pulse. */
function scoreWithoutLoudest(heard: Heard, beams: Beams, peak: Peak): number {
  const { members, weights, anchor } = peak.aperture;
  const loudness = memberEnergies(beams, peak).map((energy, at) => energy * weights[at]! ** 2);
  const kept = [...members.keys()]
    .sort((a, b) => loudness[b]! - loudness[a]!)
    .slice(members.length >= 8 ? 2 : 1);
  const rest = apertureOf(
    heard.antennas,
    kept.map((at) => members[at]!),
    kept.map((at) => weights[at]!),
  );
  return scoreOf(energyOf(beams, peak, { ...rest, anchor }), peak.span.length, heard.signals.band);
}

function describe(
  heard: Heard,
  beams: Beams,
  peak: Peak,
): Pick<Finding, 'topPower' | 'topTime' | 'coherenceAtMost'> {
  const { span, aperture, direction } = peak;
  const power = beams.power(aperture, unitVector(direction), span).subarray(0, span.length);
  const topPower = power.reduce((most, value) => Math.max(most, value), 0);
  const coherent = energyOf(beams, peak, aperture) - span.length;
  const excess = memberEnergies(beams, peak).reduce((sum, energy) => sum + energy - span.length, 0);
  const excessError = Math.sqrt((aperture.members.length * span.length) / heard.signals.band.width);
  return {
    topPower,
    topTime: span.start + power.indexOf(topPower),
    coherenceAtMost: coherent / Math.max(excess - 2 * excessError, coherent),
  };
}
