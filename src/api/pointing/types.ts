import type { Direction } from '../events/types';

/** `no-data` is a channel with NaN samples, or in an absent chunk; `dead` one that never changes. */
export type ChannelFault = 'no-data' | 'dead' | 'saturated';

export interface LeftOutChannel {
  readonly channel: string;
  readonly reason: ChannelFault;
}

export interface NextPeak {
  readonly phi: number;
  readonly theta: number;
  /** Its height over that of the first peak. */
  readonly ratio: number;
}

/** What pointing finds in one polarisation of one event. Angles are degrees; what does not exist is null. */
export interface Pointing {
  /** Null with the plain method, which does not judge. */
  readonly detected: boolean | null;
  readonly phi: number | null;
  readonly theta: number | null;
  /** One statistical standard deviation, in degrees of that coordinate. */
  readonly phiError: number | null;
  readonly thetaError: number | null;
  /** The mean correlation of the pairs that see the direction, within [-1, 1]. */
  readonly peak: number | null;
  /** Plain method: the combined map's value at its highest node. */
  readonly sum: number | null;
  /** Refined method: the peak envelope of the weighted coherent sum over its noise rms. */
  readonly snr: number | null;
  /** Refined method: when the pulse passed the origin, on the clock of `start_time`. */
  readonly pulseTimeNs: number | null;
  /** Whether another direction explains the data as well. */
  readonly ambiguous: boolean;
  readonly nextPeaks: readonly NextPeak[];
  readonly leftOut: readonly LeftOutChannel[];
  /** The frequencies of the carriers that were subtracted. */
  readonly carriersMhz: readonly number[];
  /** Reasons to distrust this direction beyond its errors, in plain sentences. */
  readonly warnings: readonly string[];
  /** Why the event could not be analysed. */
  readonly problem: string | null;
}

export interface PointingResult extends Pointing {
  /** The event's position in its store. */
  readonly index: number;
  readonly run: number | null;
  readonly event: number;
  /** Unix seconds. */
  readonly time: number | null;
  readonly pol: string | null;
  /** The known source, as seen from the origin. */
  readonly truth: Direction | null;
}

/** The nodes of a skymap. Phi runs on past 360 where a range wraps, so that it always rises. */
export interface SkyGrid {
  readonly thetaDeg: Float64Array;
  readonly phiDeg: Float64Array;
}

export const NO_POINTING: Pointing = {
  detected: false,
  phi: null,
  theta: null,
  phiError: null,
  thetaError: null,
  peak: null,
  sum: null,
  snr: null,
  pulseTimeNs: null,
  ambiguous: false,
  nextPeaks: [],
  leftOut: [],
  carriersMhz: [],
  warnings: [],
  problem: null,
};
