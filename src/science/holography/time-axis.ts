import type { Scan } from '@/api/holography/observation';
import { ProblemError } from '@/api/problem';
import { median } from '../fit/statistics';
import { lowerBound, medianSpacing } from './series';

/** A step of more than this many integrations is a gap, at which a bin ends. */
const GAP_INTEGRATIONS = 1.5;
/** Times near 5e9 s are rounded to about a microsecond. */
const TIME_ROUNDING_S = 1e-5;
const MOST_ASTROHACK_BINS = 2e7;

/** Rows are sorted into slots, and consecutive slots are averaged into the samples of the output. */
export interface TimeAxis {
  /** The integrations; in astrohack's scheme, the centres of its bins. */
  readonly slotTimes: Float64Array;
  readonly slotWidthsS: Float64Array;
  readonly sampleOfSlot: Int32Array;
  readonly samples: number;
  /** The width of a bin, as recorded in the output. */
  readonly binS: number;
}

function integrationsOf(scans: readonly Scan[]) {
  const byTime = new Map<number, { intervalS: number; scan: number }>();
  for (const { times, intervalsS, scan } of scans) {
    times.forEach((time, at) => byTime.set(time, { intervalS: intervalsS[at]!, scan }));
  }
  const times = Float64Array.from(byTime.keys()).sort();
  const details = Array.from(times, (time) => byTime.get(time)!);
  const spacingS = medianSpacing(times) || median(details.map(({ intervalS }) => intervalS)) || 1;
  return { times, details, spacingS };
}

/** A sample per integration; with smoothing, per group of whole integrations within a scan and between gaps. */
export function integrationAxis(scans: readonly Scan[], smoothingS: number | undefined): TimeAxis {
  const { times, details, spacingS } = integrationsOf(scans);
  const slotWidthsS = Float64Array.from(details, ({ intervalS }) => (intervalS > 0 ? intervalS : spacingS));
  const sampleOfSlot = new Int32Array(times.length);
  for (let slot = 1, first = 0; slot < times.length; slot++) {
    const continues =
      smoothingS !== undefined &&
      times[slot]! - times[first]! < smoothingS - TIME_ROUNDING_S &&
      times[slot]! - times[slot - 1]! <= GAP_INTEGRATIONS * Math.max(spacingS, slotWidthsS[slot]!) &&
      details[slot]!.scan === details[first]!.scan;
    if (!continues) first = slot;
    sampleOfSlot[slot] = sampleOfSlot[slot - 1]! + (continues ? 0 : 1);
  }
  const samples = sampleOfSlot.at(-1)! + 1;
  return { slotTimes: times, slotWidthsS, sampleOfSlot, samples, binS: smoothingS ?? spacingS };
}

/** astrohack's bins. Rows fall exactly on their edges, so the order of these operations decides the result. */
export function astrohackAxis(scans: readonly Scan[], smoothingS: number | undefined): TimeAxis {
  const { times, spacingS } = integrationsOf(scans);
  const binS = smoothingS ?? spacingS;
  const start = times[0]! + binS / 2;
  const steps = Math.ceil((times.at(-1)! - start) / binS) + 1;
  if (steps > MOST_ASTROHACK_BINS) {
    throw new ProblemError(
      'too-large',
      `Bins of ${binS} s would number ${steps}. Use a longer --time-smoothing-interval.`,
    );
  }
  const stepS = (start + steps * binS - start) / steps;
  const slotTimes = new Float64Array(steps + 1)
    .map((_, bin) => start + bin * stepS)
    .filter((centre) => scans.some((scan) => centre >= scan.times[0]! && centre <= scan.times.at(-1)!));
  const sampleOfSlot = Int32Array.from(slotTimes.keys());
  return { slotTimes, slotWidthsS: slotTimes.map(() => binS), sampleOfSlot, samples: slotTimes.length, binS };
}

/** Gives the slot of each time in turn, or -1 for none. */
export interface SlotFinder {
  /** All that a later batch of rows needs in order to go on. */
  position: number;
  slotOf(time: number): number;
}

export function integrationFinder(times: Float64Array): SlotFinder {
  return {
    position: 0,
    slotOf(time) {
      if (times[this.position] !== time) this.position = lowerBound(times, time);
      return times[this.position] === time ? this.position : -1;
    },
  };
}

/** astrohack's cursor, which never moves back and does not look at the lower edge of a bin that it moves to. */
export function astrohackCursor(centres: Float64Array, binS: number, position = 0): SlotFinder {
  return {
    position,
    slotOf(time) {
      if (time < centres[this.position]! - binS / 2) return -1;
      while (time > centres[this.position]! + binS / 2) this.position++;
      return this.position < centres.length ? this.position : -1;
    },
  };
}
