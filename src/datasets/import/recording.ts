import type { EventHeader, Sampling, Vector } from '@/api/events/types';
import type { ImportOptions } from '@/api/import/options';
import type { ImportFormat } from '@/api/import/types';

/** How a file numbers its channels. */
export interface RecordedChannels {
  readonly count: number;
  /** Without names, a channel is known by its index. */
  readonly names?: readonly string[];
  /** PUEO's two orders: the digitisers' 224 channels, or the 208 of the `volts` array. */
  readonly pueoOrder?: 'raw' | 'volts';
  /** Set when the indices are the experiment's own channel numbers. */
  readonly areIds?: boolean;
  /** A geometry within the file, which serves when none is given. */
  readonly positionsM?: readonly Vector[];
  readonly pols?: readonly string[];
  readonly delaysNs?: readonly number[];
}

export interface Samples {
  readonly dtype: 'int16' | 'float32';
  /** The size of one count in `unit`. */
  readonly scale?: number;
  readonly unit: string | null;
}

export interface RecordedEvent {
  readonly header: EventHeader;
  /** By recorded channel. */
  readonly waveforms: readonly (ArrayLike<number> | undefined)[];
  readonly startNs?: ArrayLike<number> | undefined;
  /** Where each event states its own, per channel. It has to be that of the recording. */
  readonly stepNs?: ArrayLike<number> | undefined;
}

/** One step of reading: an event, or null where one was passed over. */
export interface Reading {
  readonly event: RecordedEvent | null;
  /** How much of the recording lies behind. */
  readonly fraction: number;
}

export type Wanted = (header: EventHeader) => boolean;

/** One file or run, whatever its format. */
export interface Recording {
  readonly name: string;
  readonly format: ImportFormat;
  readonly channels: RecordedChannels;
  readonly sampling: Sampling;
  readonly samples: Samples;
  /** Which station it is, and when: these pick the entries of a detector file. */
  readonly station?: number | undefined;
  readonly time?: number | undefined;
  /** An event's waveforms are valid until the next step. */
  read(wanted: Wanted): AsyncIterable<Reading> | Iterable<Reading>;
}

export interface Surroundings {
  readonly options: Pick<ImportOptions, 'sampleRate' | 'axes' | 'payloadTheta'>;
  /** The number of an event whose file gives none, by its place among the inputs. */
  readonly nextEventNumber: (path: string) => number;
  readonly warn: (message: string) => void;
  /** A warning that data were lost. */
  readonly damaged: (message: string) => void;
  /** Registers what must be closed when the recording has been read. */
  readonly own: <T extends { close(): unknown }>(resource: T) => T;
}

export const BARE_HEADER = { run: null, time: null, trigger: null, attitude: null, source: null } as const;

/** A value out of a file as a number; NaN if it is none. */
export function numberIn(value: unknown): number {
  return ['number', 'bigint', 'boolean'].includes(typeof value) ? Number(value) : NaN;
}

export const orNull = (value: number | undefined): number | null =>
  value !== undefined && Number.isFinite(value) ? value : null;

export const longest = (waveforms: RecordedEvent['waveforms']): number =>
  waveforms.reduce((most, samples) => Math.max(most, samples?.length ?? 0), 0);
