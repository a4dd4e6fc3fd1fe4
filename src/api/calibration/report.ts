import type { KnownSource, Vector } from '../events/types';
import type {
  Axis,
  BeforeAfter,
  ChannelVerdict,
  FitSummary,
  PerAxis,
  PulseVerdict,
  TimingVerdict,
} from './types';

/** Metres and nanoseconds. An error is one standard deviation, and NaN (null in JSON) where nothing was fitted. */
export interface ChannelReport {
  readonly channel: string;
  readonly antenna: string;
  readonly pol: string | null;
  readonly status: ChannelVerdict;
  readonly position: Vector;
  /** Null if no coordinate was fitted. */
  readonly positionError: Vector | null;
  readonly delay: number;
  readonly delayError: number;
  readonly surveyPosition: Vector;
  readonly surveyDelay: number;
  /** Calibrated less surveyed. Phi is an arc, in metres. */
  readonly change: PerAxis;
  readonly changeError: PerAxis;
  readonly undetermined: readonly Axis[];
  readonly events: number;
}

export interface RejectedTiming {
  readonly event: string;
  readonly channel: string;
  /** The other channel of a pair from a table. */
  readonly reference: string | null;
  readonly status: TimingVerdict;
}

/** What `calibrate --json` prints. */
export interface CalibrationReport {
  readonly refractiveIndex: number;
  /** Those that were selected. */
  readonly channels: readonly ChannelReport[];
  readonly fits: readonly FitSummary[];
  readonly events: { readonly selected: number; readonly used: number };
  readonly rejected: {
    readonly events: readonly { readonly event: string; readonly status: PulseVerdict }[];
    readonly channels: readonly { readonly channel: string; readonly status: ChannelVerdict }[];
    /** Outliers and cycle slips. */
    readonly timings: readonly RejectedTiming[];
  };
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

export interface PulseReport {
  readonly label: string;
  readonly status: PulseVerdict;
  readonly source: KnownSource;
  /** From the middle of the array. */
  readonly phiDeg: number;
  readonly thetaDeg: number;
  /** Infinite for a plane wave. */
  readonly distanceM: number;
  readonly timings: number;
  readonly pointingErrorDeg: BeforeAfter;
  /** Where its waveforms are, as an index into `sources` and an event of that store; -1 for a table. */
  readonly input: number;
  readonly index: number;
}

/** A stored calibration, for the screen. */
export interface CalibrationOverview extends CalibrationReport {
  readonly pulses: readonly PulseReport[];
  readonly sources: readonly string[];
  /** As they were recorded. */
  readonly options: Readonly<Record<string, unknown>>;
}

export interface Histogram {
  readonly firstNs: number;
  readonly widthNs: number;
  readonly counts: Float64Array;
  readonly rmsNs: number;
}

/** The delays of pairs, for plots. */
export interface PairDelays {
  /** How many the sample stands for. */
  readonly total: number;
  /** An even sample, as columns. */
  readonly sample: {
    readonly pulse: Int32Array;
    readonly measuredNs: Float64Array;
    readonly expectedNs: BeforeAfter<Float64Array>;
    readonly isUsed: Uint8Array;
  };
  /** Of the residuals of the pairs that were used. */
  readonly histograms: BeforeAfter<Histogram>;
  readonly coverage: {
    readonly labels: readonly string[];
    /** (label, label): in how many events both were used. */
    readonly counts: Float32Array;
  };
}
