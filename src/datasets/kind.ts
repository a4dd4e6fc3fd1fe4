import type { DatasetKindName } from '@/api/datasets/methods';
import type { ZarrNode } from '@/formats/zarr';

/** What is known of a location before any kind looks at it. */
export interface Probe {
  readonly location: string;
  /** The names directly inside a folder; empty for a file or a URL. */
  readonly entries: ReadonlySet<string>;
  /** The Zarr group or array at the location; null if there is none, as at the top of astrohack's stores. */
  readonly node: ZarrNode | null;
}

export interface DatasetKind {
  readonly name: DatasetKindName;
  /** Must be cheap: it reads no more than metadata, and does not validate. */
  recognises(probe: Probe): boolean | Promise<boolean>;
  /** Facts for `info`, named in camel case. Throws if the dataset cannot be used. */
  describe(probe: Probe): Promise<Record<string, unknown>>;
}
