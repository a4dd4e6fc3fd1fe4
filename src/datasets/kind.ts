import type { DatasetKindName } from '@/api/datasets/methods';

/** What is known of a location before any kind looks at it. */
export interface Probe {
  readonly location: string;
  /** The names directly inside a folder; empty for a file or a URL. */
  readonly entries: ReadonlySet<string>;
}

export interface DatasetKind {
  readonly name: DatasetKindName;
  /** Must be cheap: it reads no more than metadata, and does not validate. */
  recognises(probe: Probe): boolean | Promise<boolean>;
  /** Facts for `info`, named in camel case. Throws if the dataset cannot be used. */
  describe(probe: Probe): Promise<Record<string, unknown>>;
}
