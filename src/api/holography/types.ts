import type { Dictionary } from './dictionary';

export interface ArrayAntenna {
  readonly name: string;
  readonly station: string;
  /** East and north of the array's centre. Null in astrohack's files, which hold no positions. */
  readonly placeM: readonly [number, number] | null;
}

export interface DdiSummary {
  readonly ddi: number;
  readonly frequencyHz: number;
  readonly channels: number;
  readonly pols: readonly string[];
  readonly scans: readonly number[];
}

/** What can be extracted from a MeasurementSet. */
export interface ObservationPlan {
  readonly telescope: string;
  readonly antennas: readonly ArrayAntenna[];
  readonly ddis: readonly DdiSummary[];
  readonly dataColumns: readonly string[];
  readonly dictionary: Dictionary;
}

export interface PointingResult {
  readonly path: string;
  readonly antennas: readonly {
    readonly name: string;
    readonly samples: number;
    readonly mappingScans: readonly number[];
  }[];
}

export interface MemoryEstimate {
  /** The peak of the whole process with one worker. */
  readonly megabytesPerWorker: number;
  readonly megabytesAvailable: number;
  readonly megabytesTotal: number;
  readonly cores: number;
  /** How many the extraction would use. */
  readonly workers: number;
  readonly units: number;
  readonly outputMegabytes: number;
}

export interface BeamEntry {
  readonly ddi: number;
  readonly map: number;
  readonly antenna: string;
  readonly samples: number;
  readonly channels: number;
  readonly pols: readonly string[];
  readonly references: readonly string[];
}

export interface ExtractionResult {
  readonly path: string;
  /** Null when a file of the default name was there already, and was left alone. */
  readonly pointPath: string | null;
  readonly workers: number;
  readonly beams: readonly BeamEntry[];
}

interface StoreContents {
  /** Such as "astrohack 0.9.1". */
  readonly writtenBy: string;
  /** The options of the run, by astrohack's names. */
  readonly options: Readonly<Record<string, unknown>>;
  readonly antennas: readonly ArrayAntenna[];
}

export interface PointContents extends StoreContents {
  readonly mappingStateIds: readonly number[];
  readonly tracks: PointingResult['antennas'];
  /** As the antennas' runs imply it, with all references. */
  readonly dictionary: Dictionary;
}

export interface HologContents extends StoreContents {
  readonly telescope: string;
  /** Whether the samples were binned in astrohack's way, half an integration from their pointing. */
  readonly hasAstrohackFaults: boolean;
  /** Those of the extraction. */
  readonly warnings: readonly string[];
  readonly beams: readonly BeamEntry[];
  /** Maps have no scans where the file does not record them. */
  readonly dictionary: Dictionary;
}

export interface Raster {
  /** UTC seconds since MJD 0. */
  readonly time: Float64Array;
  /** Pairs of l and m. */
  readonly lm: Float64Array;
}

/** Square, row by row along m (or y), with zero in the middle pixel. The amplitude's peak is 1. NaN is blank. */
export interface ComplexImage {
  readonly size: number;
  /** Radians for a beam, metres for an aperture. */
  readonly pixel: number;
  readonly amplitude: Float64Array;
  readonly phaseRad: Float64Array;
}

export interface ApertureLook extends ComplexImage {
  readonly resolutionM: number;
  readonly phaseRmsRad: number;
  /** Where the phase is furthest from zero. */
  readonly largest: { readonly xM: number; readonly yM: number; readonly phaseRad: number } | null;
  /** The (l, m) at which the fitted plane puts the beam's peak. */
  readonly beamCentreRad: readonly [number, number] | null;
}

export interface BeamLook {
  readonly wavelengthM: number;
  /** Of each sample, averaged over the chosen channels. */
  readonly amplitude: Float64Array;
  readonly phaseRad: Float64Array;
  readonly gridded: ComplexImage;
  readonly aperture: ApertureLook;
  readonly cautions: readonly string[];
}

export interface BeamView extends BeamLook, Raster {
  readonly antenna: string;
  readonly ddi: number;
  readonly map: number;
  /** The correlations that were averaged. */
  readonly pols: readonly string[];
  readonly diameterM: number;
}
