// What the layers pass among themselves. Angles are radians; times are UTC seconds since MJD 0.

/** The cell that astrohack suggests for gridding, as a share of λ/D. */
export const CELL_BEAMWIDTHS = 0.85;

export interface Antenna {
  readonly name: string;
  readonly station: string;
  /** Geocentric. */
  readonly positionM: readonly [x: number, y: number, z: number];
  readonly diameterM: number;
}

/** One row of DATA_DESCRIPTION. */
export interface Setup {
  readonly ddi: number;
  readonly frequenciesHz: Float64Array;
  readonly channelWidthHz: number;
  readonly pols: readonly string[];
}

export interface Field {
  readonly name: string;
  readonly phaseCentreRad: readonly [number, number] | null;
}

/** The subtables of a MeasurementSet. Antennas and fields are in the order of their ids. */
export interface Header {
  readonly path: string;
  readonly rows: number;
  readonly pointingRows: number;
  readonly telescope: string;
  readonly timeRange: readonly [number, number] | null;
  readonly antennas: readonly Antenna[];
  readonly fields: readonly Field[];
  readonly mappingStateIds: readonly number[];
  readonly dataColumns: readonly string[];
}

export type RowRange = readonly [start: number, end: number];

/** The columns by which rows of the main table are chosen. */
export interface RowIndex {
  readonly start: number;
  readonly time: Float64Array;
  readonly scan: Float64Array;
  readonly state: Float64Array;
  readonly ddi: Float64Array;
  readonly antenna1: Float64Array;
  readonly antenna2: Float64Array;
}

/** The rows in a mapping state of one scan and DDI. Its size follows the integrations, not the rows. */
export interface Scan {
  readonly ddi: number;
  readonly scan: number;
  /** Distinct and ascending. */
  readonly times: Float64Array;
  readonly intervalsS: Float64Array;
  /** Stretches of the table that hold all of its rows, among others. */
  readonly ranges: readonly RowRange[];
  readonly rows: number;
  readonly fieldId: number;
}

export interface Survey {
  /** In order of first appearance. */
  readonly scans: readonly Scan[];
  /** The antennas that occur in the main table. */
  readonly antennaIds: readonly number[];
}

export interface Observation extends Header, Survey {
  readonly setups: readonly Setup[];
}

/** Pairs of angles, flat: two numbers to a sample. */
export interface Pointing {
  /** The source as seen from the dish's axis. */
  readonly lm: Float64Array;
  readonly offset: Float64Array;
  readonly encoder: Float64Array;
  readonly target: Float64Array;
}

/** One antenna's rows of POINTING. */
export interface Track extends Pointing {
  readonly time: Float64Array;
  readonly direction: Float64Array;
}

/** What one mapping antenna measured in one map and DDI. */
export interface Beam {
  readonly time: Float64Array;
  readonly lm: Float64Array;
  readonly frequenciesHz: Float64Array;
  readonly pols: readonly string[];
  /** [time][channel][pol], real then imaginary. */
  readonly vis: Float64Array;
  readonly weight: Float64Array;
}

/** Cells of some rows of one DDI: [row][channel][pol]. */
export interface Cells {
  /** Real then imaginary. */
  readonly vis: Float32Array | Float64Array;
  readonly flag: Uint8Array;
  /** [row][pol], or like `flag` if `isSpectrum`. */
  readonly weight: Float32Array | Float64Array;
  readonly isSpectrum: boolean;
}

/** The facts about a beam that astrohack's later steps read. */
export interface BeamFacts {
  readonly diameterM: number;
  readonly cellRad: number;
  readonly gridSize: number;
  readonly lExtent: readonly [number, number];
  readonly mExtent: readonly [number, number];
  readonly parallacticRad: readonly number[];
  readonly azElRad: Readonly<Record<'center' | 'mean' | 'median', readonly number[]>>;
  readonly channelWidthHz: number;
  readonly frequencyRangeHz: readonly [number, number];
}
