// Everything that the screen shows of one event. It comes in one reply, so that panels change together.
import type { Skymap } from '../pointing/methods';
import type { PointingResult, SkyGrid } from '../pointing/types';
import type { Problem } from '../problem';
import type { CoherentSums } from './coherent-sum';
import type { Channel, Direction, EventHeader, Instrument } from './types';

export interface EventsSummary {
  readonly instrument: Instrument;
  readonly eventCount: number;
  /** The unit of the waveforms, such as "mV". */
  readonly unit: string | null;
  readonly has: Readonly<Record<'runs' | 'time' | 'trigger', boolean>>;
}

/** Values over (theta, phi). */
export interface SkyImage {
  readonly grid: SkyGrid;
  readonly values: Float32Array;
  /** How many pairs see each azimuth. Where none does, the map is masked. */
  readonly coverage: Uint32Array;
}

/** Evenly spaced values: nanoseconds or megahertz along x. */
export interface Trace {
  readonly first: number;
  readonly step: number;
  readonly values: Float32Array;
}

export interface ChannelTrace extends Trace {
  /** The channel's index in the dataset. */
  readonly channel: number;
}

/** The coherent sums towards the found or the picked direction. */
export interface Beam extends CoherentSums {
  readonly direction: Direction;
  /** Per channel, how long after passing the origin a pulse from there is recorded. */
  readonly lagsNs: readonly number[];
  /** The channels, by index, of the map's pairs that see the direction. */
  readonly pairs: readonly (readonly [number, number])[];
}

export interface PairAnalysis {
  readonly channels: readonly [a: number, b: number];
  /** Against the time at the antenna, so with the cable delay taken out. */
  readonly waveforms: readonly [Trace, Trace];
  /** Against the arrival at a less the arrival at b. */
  readonly correlation: Trace;
  /** Whether only the window about the pulse was correlated, as in the refined method's map. */
  readonly isPulseAlone: boolean;
  readonly peak: { readonly delayNs: number; readonly correlation: number };
  /** The delay of a pulse from the beam's direction. */
  readonly expectedNs: number | null;
  readonly delayMap: SkyImage;
  /** The correlation at each direction's delay. */
  readonly band: SkyImage;
}

/** A part that failed leaves the rest of the frame standing. */
export type Part<T> =
  { readonly value: T; readonly problem?: never } | { readonly value?: never; readonly problem: Problem };

export interface EventFrame {
  readonly path: string;
  readonly index: number;
  readonly header: EventHeader;
  /** With the calibration applied. */
  readonly channels: readonly Channel[];
  /** The indices of the channels that the options select. */
  readonly selected: readonly number[];
  /** What the request asked for, in words: for the caption of an export. */
  readonly settings: string;
  readonly domain: 'time' | 'frequency';
  readonly traces: Part<readonly ChannelTrace[]>;
  /** The result of the polarisation that is mapped, then those of the others that were asked for. */
  readonly results: readonly [PointingResult, ...PointingResult[]];
  readonly warnings: readonly string[];
  readonly map: Part<Skymap>;
  readonly zoom: Skymap | null;
  readonly beam: Part<Beam | null>;
  /** Asked for in place of the traces. */
  readonly pair: Part<PairAnalysis> | null;
}

/** A scatter plot thinned to what can be seen, as x, y, x, y ... */
export interface Scatter {
  readonly selected: Float64Array;
  readonly others: Float64Array;
}

export interface EventList {
  /** The indices of the selected events, in the order asked for. */
  readonly order: Uint32Array;
  /** The fraction of the second against time, and the known sources' theta against phi. */
  readonly timing: Scatter | null;
  readonly sources: Scatter | null;
}
