import type { Channel, Sampling } from '../events/types';
import type { GeometryColumn, GeometryUnderstanding } from './geometry';

export const FORMAT_NAMES = {
  'pueo-run': 'PUEO run',
  'pueo-simple': 'PUEO flight ROOT',
  'pueo-simulator': 'PUEO simulator ROOT',
  'pueo-packets': 'PUEO raw packets',
  rnog: 'RNO-G ROOT',
  numpy: 'NumPy array',
  text: 'Text waveforms',
} as const;

export type ImportFormat = keyof typeof FORMAT_NAMES;

export interface ImportResult {
  readonly path: string;
  readonly format: ImportFormat;
  readonly events: number;
  readonly channels: number;
  /** The places where bytes were cut or corrupt, and were left out. Each is also a warning. */
  readonly damaged: number;
}

/** A store that can be opened while the import goes on, and the events that it has so far. */
export interface ImportSoFar {
  readonly path: string;
  readonly events: number;
}

export type TableRole = 'geometry' | 'channelMap' | 'startTimes';

/** Dropped paths, sorted by what they hold. */
export interface ImportSurvey {
  /** Those of the paths that hold recordings. */
  readonly inputs: readonly string[];
  readonly tables: Partial<Record<TableRole, string>>;
  /** A free name beside the recordings. */
  readonly out: string | null;
}

export interface RecordingSummary {
  readonly format: ImportFormat;
  /** How many files or runs there are. The rest describes the first that holds events. */
  readonly parts: number;
  readonly channels: number;
  readonly sampling: Sampling;
  readonly unit: string | null;
  readonly needsChannelMap: boolean;
}

/** What an import would do, as far as it can be worked out. */
export interface ImportPreview {
  readonly recording: RecordingSummary | null;
  /** With columns and no channels when the table was refused. */
  readonly geometry: {
    readonly columns: readonly GeometryColumn[];
    readonly understood: GeometryUnderstanding | null;
    readonly channels: readonly Channel[];
  } | null;
  /** The labels of the channels that would be stored. */
  readonly stored: readonly string[];
  /** Why the import cannot start, by the step at fault. */
  readonly problems: Partial<Record<'recording' | 'geometry' | 'channels', string>>;
  readonly warnings: readonly string[];
}
