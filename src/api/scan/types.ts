import type { ColumnName } from './columns';
import type { ScannedOptions, Shard } from './options';
import type { Status } from './row';
import type { Extent, TableRow } from './table';

export type StatusCounts = Readonly<Record<Status, number>>;

export interface ScanOutcome {
  readonly out: string | null;
  readonly events: number;
  readonly counts: StatusCounts;
  /** How many rows an earlier run had already done. */
  readonly resumedRows: number;
}

/** How a scan divides for a cluster. */
export interface Shares {
  readonly events: number;
  readonly folder: string;
  readonly shares: readonly { readonly path: string; readonly isDone: boolean }[];
}

/** What `info` says of a scan. */
export interface ScanFacts {
  readonly results: number;
  readonly plannedResults: number;
  readonly complete: boolean;
  readonly shard: Shard | null;
  readonly inputs: readonly string[];
  readonly options: ScannedOptions;
  readonly software: string;
}

export interface ScanInput {
  readonly path: string;
  readonly name: string;
  /** False when the events have been moved, or may not be reached. */
  readonly isFound: boolean;
}

export interface ScanSummary {
  /** Names these rows with these verdicts. */
  readonly revision: string;
  readonly rows: number;
  /** More than `rows` while the scan is unfinished. */
  readonly plannedRows: number;
  readonly shard: Shard | null;
  readonly software: string;
  readonly options: ScannedOptions;
  readonly inputs: readonly ScanInput[];
  /** The columns that hold any value, with the words of those that are labels. */
  readonly columns: Readonly<Partial<Record<ColumnName, readonly string[]>>>;
  /** Why some verdicts could not be read. */
  readonly warnings: readonly string[];
}

export interface Page {
  /** How many rows the query keeps. */
  readonly total: number;
  readonly first: number;
  readonly rows: readonly TableRow[];
}

export interface Statistics {
  readonly counts: StatusCounts;
  /** Of the rows that have a direction and a known source; in degrees. */
  readonly residual: {
    readonly count: number;
    readonly median: number;
    readonly p68: number;
    readonly p95: number;
  } | null;
}

/** A scatter plot of two columns, or without `y` a histogram of one. */
export interface PlotSpec {
  readonly x: ColumnName;
  readonly y?: ColumnName | undefined;
}

/** Each point is a real row, and stands for `counts` rows that would be drawn on the same spot. */
export interface Points {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly rows: Uint32Array;
  readonly counts: Uint32Array;
}

/** What the query keeps is either `ambiguous` or `kept`, and `rest` is what it leaves out. */
interface Plotted<Marks> {
  readonly x: ColumnName;
  readonly xExtent: Extent;
  readonly kept: Marks;
  readonly ambiguous: Marks;
  readonly rest: Marks;
}

export type ScatterData = Plotted<Points> & { readonly y: ColumnName; readonly yExtent: Extent };
export type HistogramData = Plotted<Uint32Array> & { readonly y: null; readonly edges: Float64Array };
export type PlotData = ScatterData | HistogramData;

/** The events of one input that a query keeps, as rising indices. */
export interface SelectedEvents {
  readonly path: string;
  readonly indices: Uint32Array<ArrayBuffer>;
}
