import type { Channel, KnownSource, Vector } from '../events/types';

/** What a fit can change about a channel. Rho and phi are cylindrical, about the frame's z axis. */
export const AXES = ['rho', 'phi', 'z', 'delay'] as const;
export type Axis = (typeof AXES)[number];
/** Metres along rho, phi (as an arc) and z; nanoseconds of delay. */
export type PerAxis = Readonly<Record<Axis, number>>;

/** Why a channel gave no timing of an event. */
export const FAULTS = ['dead', 'saturated', 'no-data', 'inverted', 'no-pulse'] as const;
export type Fault = (typeof FAULTS)[number];

/** One pulser event, or one site of a table of delays. */
export interface Pulse {
  /** The event as `ID` or `RUN/ID`, or the site's name. */
  readonly label: string;
  /** Where its waveforms are: which input, and which event of it. Both are -1 for a table. */
  readonly input: number;
  readonly index: number;
  readonly source: KnownSource;
  readonly isDamaged: boolean;
}

/**
 * A row per timing, in the order of their pulses: the arrival at `channel` less the arrival at `reference`,
 * cables included. Where `reference` is -1 it is less a time that is unknown, but common to the pulse,
 * and the pulse's rows are in the order of their channels.
 */
export interface Timings {
  readonly pulse: Int32Array;
  readonly channel: Int32Array;
  readonly reference: Int32Array;
  readonly ns: Float64Array;
  /** What noise alone would cause. NaN where it is not known, as are the next two. */
  readonly sigmaNs: Float64Array;
  readonly correlation: Float64Array;
  /** Of the pulse's oscillation: the size of a cycle slip. */
  readonly periodNs: Float64Array;
}

export type TimingRow = Readonly<Record<Exclude<keyof Timings, 'pulse'>, number>>;

/** All that a fit needs, so that it can be repeated without the waveforms. */
export interface Measurement {
  /** As surveyed. */
  readonly channels: readonly Channel[];
  /** The indices, rising, of the channels that the user selected. */
  readonly selected: readonly number[];
  readonly refractiveIndex: number;
  readonly pulses: readonly Pulse[];
  readonly timings: Timings;
  /** (channel, fault): in how many events that it faced. */
  readonly faults: Int32Array;
}

export const TIMING_VERDICTS = [
  'used',
  'outlier',
  'cycle-slip',
  'event-rejected',
  'channel-left-out',
  'excluded',
] as const;
export type TimingVerdict = (typeof TIMING_VERDICTS)[number];

export const PULSE_VERDICTS = ['used', 'no-pulse', 'wrong-source', 'damaged', 'unused', 'excluded'] as const;
export type PulseVerdict = (typeof PULSE_VERDICTS)[number];

/** Channels of the first two kinds are calibrated. The others keep their surveyed values. */
export const CHANNEL_VERDICTS = [
  'fitted',
  'fixed',
  'unselected',
  'excluded',
  'unused',
  'too-few-pulses',
  'inconsistent',
  ...FAULTS,
] as const;
export type ChannelVerdict = (typeof CHANNEL_VERDICTS)[number];

export function isCalibrated({ verdict }: { readonly verdict: ChannelVerdict }): boolean {
  return verdict === 'fitted' || verdict === 'fixed';
}

/** Errors are one standard deviation: 0 where a value was held, and NaN where it was not fitted. */
export interface ChannelSolution {
  readonly verdict: ChannelVerdict;
  readonly positionM: Vector;
  readonly positionErrorM: Vector;
  readonly delayNs: number;
  readonly errors: PerAxis;
  /** What the directions of the pulses cannot fix. */
  readonly undetermined: readonly Axis[];
  readonly pulses: number;
}

export interface BeforeAfter<T = number> {
  readonly before: T;
  readonly after: T;
}

/** One fit: of the channels that share a polarisation and a subarray. */
export interface FitSummary {
  readonly name: string;
  readonly channels: number;
  readonly pulses: number;
  readonly timings: number;
  /** Root mean square, over the timings used. */
  readonly residualNs: BeforeAfter;
  /** Against the timings' own sigmas. */
  readonly chiSquared: BeforeAfter;
  readonly degreesOfFreedom: number;
  /** Root mean square, each pulse pointed with a fit that left it out. */
  readonly pointingErrorDeg: BeforeAfter;
}

export interface Solution {
  readonly channels: readonly ChannelSolution[];
  readonly pulseVerdicts: readonly PulseVerdict[];
  /** Per pulse, with a fit that left it out. */
  readonly pointingErrorDeg: BeforeAfter<Float64Array>;
  /** Per timing, as an index into TIMING_VERDICTS. */
  readonly timingVerdicts: Uint8Array;
  readonly fits: readonly FitSummary[];
  /** What was held, and what the numbers rest on. */
  readonly notes: readonly string[];
  /** What the user should look into before trusting the result. */
  readonly warnings: readonly string[];
}

export interface Calibration {
  readonly measurement: Measurement;
  readonly solution: Solution;
}
