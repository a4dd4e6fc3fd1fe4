import type { Vector } from '../events/types';
import type { FitOptions } from './options';

export const LIGHT_M_PER_S = 299792458;

export interface SkyPosition {
  readonly raRad: number;
  readonly decRad: number;
}

export interface Source {
  /** The row of the FIELD table. */
  readonly id: number;
  readonly name: string;
  readonly j2000: SkyPosition;
}

export interface Antenna {
  /** The row of the ANTENNA table. */
  readonly id: number;
  readonly name: string;
  readonly station: string;
  /** ITRF. The antenna stands at their sum. */
  readonly positionM: Vector;
  readonly offsetM: Vector;
  /** Empty where it is not known. */
  readonly mount: string;
  readonly reference: boolean;
}

/** The unflagged gain phases of one antenna, window and polarisation. */
export interface Phases {
  readonly timeMjd: Float64Array;
  readonly phaseRad: Float32Array;
  readonly fieldId: Int32Array;
  /** The inverse of the signal-to-noise ratio; 0 where it is not known. */
  readonly errorRad: Float32Array;
}

export interface Window {
  readonly ddi: number;
  readonly frequencyHz: number;
  readonly bandwidthHz: number;
  /** By polarisation. */
  readonly phases: readonly Phases[];
  /** The same for scans that were solved against another antenna, turned to the usual reference. */
  readonly rereferenced: readonly Phases[];
}

export interface AntennaGains {
  readonly antenna: Antenna;
  readonly windows: readonly Window[];
}

export interface Observation {
  readonly telescope: string;
  readonly referenceAntenna: string;
  readonly polarisations: readonly string[];
  readonly timeRangeMjd: readonly [number, number];
  /** The earliest time of the table, at which the fixed delay holds. */
  readonly epochMjd: number;
  readonly sources: readonly Source[];
}

export interface Gains {
  readonly observation: Observation;
  readonly antennas: readonly AntennaGains[];
  readonly warnings: readonly string[];
}

/** Rows solved against a stand-in, while the usual reference antenna had no gain. */
export interface Detour {
  readonly standIn: AntennaGains;
  readonly rows: number;
  /** The phases relative to the stand-in, laid out as the table's own. */
  readonly antennas: readonly AntennaGains[];
}

export interface GainTable extends Gains {
  readonly detours: readonly Detour[];
}

/** The samples of a fit, by window, then polarisation, then row. */
export interface Track {
  /** Since the fit's epoch. */
  readonly timeDays: Float64Array;
  /** With whole turns restored, if the fit was robust. */
  readonly delayS: Float64Array;
  readonly modelS: Float64Array;
  readonly hourAngleRad: Float64Array;
  readonly declinationRad: Float64Array;
  readonly elevationRad: Float64Array;
  readonly siderealTimeRad: Float64Array;
  /** Relative to the heaviest sample; 0 for an outlier. */
  readonly weight: Float64Array;
}

export interface Estimate<T = number> {
  readonly value: T;
  /** One standard deviation. */
  readonly error: T;
}

export interface Fit {
  readonly itrfM: Estimate<Vector>;
  /** x lies in the equator's plane on the antenna's meridian, y points east, and z to the pole. */
  readonly localM: Estimate<Vector>;
  readonly delayS: Estimate;
  readonly kM: Estimate | null;
  readonly rateSPerDay: Estimate | null;
  /** Of the residuals that are not outliers. */
  readonly rmsS: number;
  readonly frequenciesHz: readonly number[];
  /** How many samples gained whole turns. */
  readonly unwrapped: number;
  readonly warning: string | null;
  /** The data do not single this solution out, so it is kept out of corrections that are to be applied. */
  readonly doubtful: boolean;
  readonly track: Track;
}

/** `reason` says why there is no fit. */
export type Outcome =
  { readonly fit: Fit; readonly reason: null } | { readonly fit: null; readonly reason: string };

/** `ddi` is null where the windows were combined. */
export type Solution = Outcome & { readonly antenna: Antenna; readonly ddi: number | null };

/** The solutions of a run, fitted just now or read from a `.position.zarr`. */
export interface Positions {
  readonly telescope: string;
  readonly referenceAntenna: string;
  readonly options: FitOptions;
  readonly solutions: readonly Solution[];
}
