// Finds the pulse in every channel, wherever it lies, by matching it to the clearest one. Nothing here
// assumes that the channel map is right: a pulse in the wrong place is what is being looked for.
import type { Instrument, KnownSource } from '@/api/events/types';
import { median } from '../fit/statistics';
import { crossSpectrum, meanFrequency, powerOf } from '../calibration/timing/spectra';
import { arrivalNs } from '../geometry/delays';
import { sees } from '../geometry/masks';
import { apparentDirection } from '../geometry/vectors';
import { analyticSignal, nextPowerOfTwo, realSpectrum } from '../signal/fourier';

/** Well within a horn's beam, where a pulse cannot be missed. */
const LIT_WITHIN_DEG = 35;
const TEMPLATE_SAMPLES = 64;
/** Of a peak over the median of its envelope. Noise exceeds it in one sample of 2 ** (5 ** 2). */
const DETECTED_ABOVE = 5;
/** Fainter than this, against the channels that face the source, a pulse is leakage. */
const FAINT = 0.25;
const FEWEST_CHANNELS = 3;

/** One event, by channel. */
export interface PulseTiming {
  /** When the geometry says that the pulse reaches the antenna. */
  readonly expectedNs: Float64Array;
  /** When it did, on the same clock and with the cable taken off. NaN where none was found. */
  readonly measuredNs: Float64Array;
  /** Against most of the channels: near ±π for one that is upside down. */
  readonly phaseRad: Float64Array;
  /** 1 for a working channel that faces the source, in a polarisation that has the pulse. */
  readonly isLit: Uint8Array;
  readonly periodNs: number;
}

interface Match {
  readonly lag: number;
  readonly phaseRad: number;
  readonly strength: number;
}

/** The highest point of an envelope, whose first `count` samples lie over the recording. */
function peakOf(spectrum: Float64Array, count: number, radPerSample: number): Match {
  const analytic = analyticSignal(spectrum);
  const power = powerOf(analytic);
  let top = 0;
  for (let at = 1; at < power.length; at++) if (power[at]! > power[top]!) top = at;
  const logAt = (by: number) => Math.log(power.at((top + by) % power.length)!);
  const offset = (logAt(-1) - logAt(1)) / (2 * (logAt(-1) - 2 * logAt(0) + logAt(1))) || 0;
  const noise = median(power.subarray(0, count).filter((_, at) => at % 4 === 0));
  return {
    lag: (top < count ? top : top - power.length) + offset,
    phaseRad: Math.atan2(analytic[2 * top + 1]!, analytic[2 * top]!) + offset * radPerSample,
    strength: Math.sqrt(power[top]! / Math.max(noise, 1e-8 * power[top]!)),
  };
}

function templateOf(samples: Float32Array, size: number): Float64Array {
  const first = Math.round(peakOf(realSpectrum(samples, size), samples.length, 0).lag) - TEMPLATE_SAMPLES / 2;
  const taper = (at: number) => Math.min(1, 2 * Math.sin((Math.PI * at) / TEMPLATE_SAMPLES) ** 2);
  return realSpectrum(
    Array.from({ length: TEMPLATE_SAMPLES }, (_, at) => (samples[first + at] ?? 0) * taper(at)),
    size,
  );
}

/** The middle of the largest group of values that lie within `width` of one of them. */
function commonest(values: readonly number[], width: number): number {
  const groups = values.map((centre) => values.filter((value) => Math.abs(value - centre) <= width));
  return median(groups.reduce((largest, group) => (group.length > largest.length ? group : largest), []));
}

function crestOf(samples: Float32Array): number {
  const sizes = samples.map(Math.abs);
  return sizes.reduce((a, b) => Math.max(a, b)) / median(sizes.filter((_, at) => at % 4 === 0));
}

/** `rows` are without their means, and null for a channel that does not work. Null if there is no pulse. */
export function timePulse(
  { channels, sampling, refractiveIndex }: Instrument,
  rows: readonly (Float32Array | null)[],
  startNs: Float64Array,
  source: KnownSource,
): PulseTiming | null {
  const size = nextPowerOfTwo(sampling.count + TEMPLATE_SAMPLES);
  const expectedNs = Float64Array.from(channels, ({ positionM }) =>
    arrivalNs(positionM, source, refractiveIndex),
  );
  const working = [...channels.keys()].filter((at) => rows[at]);
  const faces = (at: number) =>
    sees(channels[at]!, apparentDirection(source, channels[at]!.positionM).phiDeg, LIT_WITHIN_DEG);

  /** Matches a polarisation's channels to the clearest of those that face the source. */
  function matchGroup(members: number[]) {
    const facing = members.filter(faces);
    if (facing.length < FEWEST_CHANNELS) return null;
    const crests = facing.map((at) => crestOf(rows[at]!));
    const template = templateOf(rows[facing[Math.max(0, crests.indexOf(Math.max(...crests)))]!]!, size);
    const radPerSample = meanFrequency(template);
    const match = (at: number) => {
      const peak = peakOf(
        crossSpectrum(realSpectrum(rows[at]!, size), template),
        sampling.count,
        radPerSample,
      );
      return { ...peak, at, timeNs: startNs[at]! + peak.lag * sampling.stepNs - channels[at]!.delayNs };
    };
    const matches = facing.map(match);
    const found = matches.filter(({ strength }) => strength > DETECTED_ABOVE);
    if (found.length < Math.max(FEWEST_CHANNELS, facing.length / 4)) return null;
    const periodNs = (2 * Math.PI * sampling.stepNs) / radPerSample;
    const sumOf = (part: (angle: number) => number) =>
      found.reduce((sum, { phaseRad }) => sum + part(phaseRad), 0);
    return {
      members,
      facing,
      periodNs,
      match: (at: number) => matches.find((one) => one.at === at) ?? match(at),
      strength: median(found.map(({ strength }) => strength)),
      clockNs: commonest(
        found.map(({ at, timeNs }) => timeNs - expectedNs[at]!),
        periodNs,
      ),
      phaseRad: Math.atan2(sumOf(Math.sin), sumOf(Math.cos)),
    };
  }

  const keyOf = (at: number) => JSON.stringify([channels[at]!.pol, channels[at]!.subarray]);
  const groups = [...new Set(working.map(keyOf))].flatMap(
    (key) => matchGroup(working.filter((at) => keyOf(at) === key)) ?? [],
  );
  const brightest = groups.sort((a, b) => b.strength - a.strength)[0];
  if (!brightest) return null;
  const lit = groups.filter(({ strength }) => strength >= FAINT * brightest.strength);
  const [measuredNs, phaseRad] = [expectedNs.map(() => NaN), expectedNs.map(() => NaN)];
  for (const at of working) {
    // A channel of a polarisation without the pulse may carry the other one's.
    const group = lit.find(({ members }) => members.includes(at)) ?? brightest;
    const match = group.match(at);
    if (!(match.strength > Math.max(DETECTED_ABOVE, FAINT * group.strength))) continue;
    measuredNs[at] = match.timeNs - group.clockNs;
    phaseRad[at] = match.phaseRad - group.phaseRad;
  }
  const isLit = Uint8Array.from(channels, (_, at) => Number(lit.some(({ facing }) => facing.includes(at))));
  return { expectedNs, measuredNs, phaseRad, isLit, periodNs: brightest.periodNs };
}
