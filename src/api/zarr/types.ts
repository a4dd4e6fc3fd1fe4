export type ZarrFormat = 2 | 3 | '3-draft';

/** A line of the tree. Paths start at the store's root, which is "". */
export type NodeSummary =
  | { readonly kind: 'group'; readonly path: string }
  | { readonly kind: 'broken'; readonly path: string; readonly problem: string }
  | ArraySummary;

export interface ArraySummary {
  readonly kind: 'array';
  readonly path: string;
  readonly shape: readonly number[];
  readonly dtype: string;
  readonly dimensions: readonly string[];
  readonly chunks: readonly number[];
  readonly shards: readonly number[] | null;
  readonly codecs: readonly string[];
  readonly storage?: StorageFacts;
}

export interface StorageFacts {
  /** Decoded; null for types of variable length. */
  readonly bytes: number | null;
  readonly storedBytes: number;
  readonly chunks: number;
  readonly chunksPresent: number;
}

export interface Tree {
  readonly format: ZarrFormat;
  readonly groups: number;
  readonly arrays: number;
  /** Each group before its children. */
  readonly nodes: readonly NodeSummary[];
  /** Where consolidated metadata no longer match the nodes; null if there are none to check. */
  readonly stale: readonly string[] | null;
}

export interface RefLink {
  /** A JSON Pointer to the ref, from the top of the node's metadata. */
  readonly at: string;
  readonly node?: string;
  /** What its `attribute` points to, as JSON. */
  readonly value?: string;
  /** Another store, as a path or URL. It has not been opened. */
  readonly store?: string;
  readonly problem?: string;
}

export interface NodeDetails {
  readonly summary: NodeSummary;
  readonly format: ZarrFormat;
  readonly canList: boolean;
  readonly attributes: Readonly<Record<string, unknown>>;
  /** The node's own metadata, without its attributes, as JSON. */
  readonly metadata: string;
  readonly fillValue: string | null;
  /** Whether CF decoding changes its values, and whether they can be plotted. */
  readonly isEncoded: boolean;
  readonly isNumeric: boolean;
  readonly refs: readonly RefLink[];
}

export interface AxisSummary {
  readonly name: string;
  readonly summary: string;
  readonly hasLabels: boolean;
  /** The names of its coordinate sets, its own first. */
  readonly sets: readonly string[];
}

export interface AxisPart {
  /** The name of the coordinates, with their unit. */
  readonly title: string;
  readonly labels: readonly string[];
  /** For a plot: numbers as they are, and times as seconds from the first. Null for labels. */
  readonly positions: Float64Array | null;
  readonly isTime: boolean;
}

/** A part of an array, in C order, with an entry in `axes` for every dimension. */
export interface SliceView {
  readonly axes: readonly AxisPart[];
  readonly text: readonly string[];
  readonly numbers: Float64Array;
  /** 1 where the chunk is absent; null if none is. */
  readonly absent: Uint8Array | null;
  readonly units: string | null;
}

export interface ReadHead {
  readonly shape: readonly number[];
  readonly dtype: string;
  readonly dimensions: readonly string[];
}

/** `values` is the next items of the JSON list, without its brackets. */
export interface ReadChunk {
  readonly head: ReadHead;
  readonly values: string;
}

export interface ReadResult extends ReadHead {
  /** How many of the values are fill values from absent chunks. */
  readonly absent: number;
}

export interface Written {
  readonly out: string;
  readonly arrays: number;
}

export interface ShapeChange {
  readonly path: string;
  readonly before: readonly number[];
  readonly shape: readonly number[];
}

export interface Finding {
  readonly kind: 'missing' | 'damaged' | 'unreadable' | 'stale' | 'inconsistent';
  readonly node: string;
  readonly chunk: string | null;
  readonly message: string;
}

export interface Verdict {
  readonly ok: boolean;
  readonly arrays: number;
  /** Chunks that were read and decoded. */
  readonly chunks: number;
  /** Absent chunks that are legal: the store does not say that it holds every chunk. */
  readonly absent: number;
  readonly missing: number;
  readonly damaged: number;
  /** The first thousand. */
  readonly problems: readonly Finding[];
}
