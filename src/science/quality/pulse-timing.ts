// Finds the pulse in every channel, wherever it lies, by matching it to the clearest one. Nothing here
// assumes that the channel map is right: a pulse in the wrong place is what is being looked for.
import type { Instrument, KnownSource } from '@/api/events/types';
import { median, sum } from '../fit/statistics';
import { meanFrequency } from '../calibration/timing/spectra';
import { arrivalNs } from '../geometry/delays';
import { sees } from '../geometry/masks';
import { apparentDirection } from '../geometry/vectors';
import { nextPowerOfTwo, realSpectrum } from '../signal/fourier';
import { type Match, matchTemplate, type Template } from './matched-filter';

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

/** One event. `rows` are without their means, and null for a channel that does not work. */
interface Pulse {
  readonly instrument: Instrument;
  readonly rows: readonly (Float32Array | null)[];
  readonly startNs: Float64Array;
  readonly source: KnownSource;
}

interface Arrival extends Match {
  readonly channel: number;
  /** With the cable taken off. */
  readonly timeNs: number;
}

/** The channels of one polarisation and subarray, in which the pulse was found. */
interface Group {
  readonly members: readonly number[];
  readonly template: Template;
  /** Of the members that face the source. */
  readonly arrivals: readonly Arrival[];
  readonly periodNs: number;
  readonly strength: number;
  /** What most of its channels have in common: measured less expected time, and phase. */
  readonly clockNs: number;
  readonly phaseRad: number;
}

/** The samples round the highest point of a record's envelope, tapered. */
function templateOf(samples: Float32Array): Template {
  const size = nextPowerOfTwo(samples.length + TEMPLATE_SAMPLES);
  const [peak] = matchTemplate([samples], { spectrum: realSpectrum([1], size), radPerSample: 0 });
  const first = Math.round(peak!.lag) - TEMPLATE_SAMPLES / 2;
  const taper = (at: number) => Math.min(1, 2 * Math.sin((Math.PI * at) / TEMPLATE_SAMPLES) ** 2);
  const spectrum = realSpectrum(
    Array.from({ length: TEMPLATE_SAMPLES }, (_, at) => (samples[first + at] ?? 0) * taper(at)),
    size,
  );
  return { spectrum, radPerSample: meanFrequency(spectrum) };
}

/** The middle of the largest group of values that lie within `width` of one of them. */
function commonest(values: readonly number[], width: number): number {
  const groups = values.map((centre) => values.filter((value) => Math.abs(value - centre) <= width));
  return median(groups.reduce((largest, group) => (group.length > largest.length ? group : largest), []));
}

/** The largest sample over the median size of every fourth. */
function crestOf(samples: Float32Array): number {
  const sizes = new Float64Array(Math.ceil(samples.length / 4));
  let largest = 0;
  for (let at = 0; at < samples.length; at++) largest = Math.max(largest, Math.abs(samples[at]!));
  for (let at = 0; at < sizes.length; at++) sizes[at] = Math.abs(samples[4 * at]!);
  return largest / median(sizes);
}

function arrivalsIn(
  { instrument, rows, startNs }: Pulse,
  indices: readonly number[],
  template: Template,
): Arrival[] {
  const { channels, sampling } = instrument;
  return matchTemplate(
    indices.map((channel) => rows[channel]!),
    template,
  ).map(({ lag, phaseRad, strength }, at) => {
    const channel = indices[at]!;
    const timeNs = startNs[channel]! + lag * sampling.stepNs - channels[channel]!.delayNs;
    return { lag, phaseRad, strength, channel, timeNs };
  });
}

/** Matches the members that face the source to the clearest of them. Null if too few have a pulse. */
function groupOf(pulse: Pulse, members: readonly number[], expectedNs: Float64Array): Group | null {
  const { instrument, rows, source } = pulse;
  const facing = members.filter((at) => {
    const channel = instrument.channels[at]!;
    return sees(channel, apparentDirection(source, channel.positionM).phiDeg, LIT_WITHIN_DEG);
  });
  if (facing.length < FEWEST_CHANNELS) return null;
  const crests = facing.map((at) => crestOf(rows[at]!));
  const template = templateOf(rows[facing[Math.max(0, crests.indexOf(Math.max(...crests)))]!]!);
  const arrivals = arrivalsIn(pulse, facing, template);
  const found = arrivals.filter(({ strength }) => strength > DETECTED_ABOVE);
  if (found.length < Math.max(FEWEST_CHANNELS, facing.length / 4)) return null;
  const periodNs = (2 * Math.PI * instrument.sampling.stepNs) / template.radPerSample;
  const phases = found.map(({ phaseRad }) => phaseRad);
  return {
    members,
    template,
    arrivals,
    periodNs,
    strength: median(found.map(({ strength }) => strength)),
    clockNs: commonest(
      found.map(({ channel, timeNs }) => timeNs - expectedNs[channel]!),
      periodNs,
    ),
    phaseRad: Math.atan2(sum(phases.map(Math.sin)), sum(phases.map(Math.cos))),
  };
}

/** Null if there is no pulse. */
export function timePulse(pulse: Pulse): PulseTiming | null {
  const { channels, refractiveIndex } = pulse.instrument;
  const expectedNs = Float64Array.from(channels, ({ positionM }) =>
    arrivalNs(positionM, pulse.source, refractiveIndex),
  );
  const working = [...channels.keys()].filter((at) => pulse.rows[at]);
  const keys = channels.map(({ pol, subarray }) => JSON.stringify([pol, subarray]));
  const groups = [...new Set(keys)].flatMap(
    (key) =>
      groupOf(
        pulse,
        working.filter((at) => keys[at] === key),
        expectedNs,
      ) ?? [],
  );
  const brightest = groups.sort((a, b) => b.strength - a.strength)[0];
  if (!brightest) return null;
  const lit = groups.filter(({ strength }) => strength >= FAINT * brightest.strength);
  const [measuredNs, phaseRad] = [expectedNs.map(() => NaN), expectedNs.map(() => NaN)];
  const isLit = new Uint8Array(channels.length);
  for (const group of lit) {
    for (const { channel } of group.arrivals) isLit[channel] = 1;
    // A channel of a polarisation without the pulse may carry the other one's.
    const others = working.filter(
      (at) => !isLit[at] && (lit.find(({ members }) => members.includes(at)) ?? brightest) === group,
    );
    for (const arrival of [...group.arrivals, ...arrivalsIn(pulse, others, group.template)]) {
      if (!(arrival.strength > Math.max(DETECTED_ABOVE, FAINT * group.strength))) continue;
      measuredNs[arrival.channel] = arrival.timeNs - group.clockNs;
      phaseRad[arrival.channel] = arrival.phaseRad - group.phaseRad;
    }
  }
  return { expectedNs, measuredNs, phaseRad, isLit, periodNs: brightest.periodNs };
}
