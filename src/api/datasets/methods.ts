import { z } from 'zod';
import { method } from '../method';
import { inputPath } from '../paths';

export type DatasetKindName =
  'events' | 'skymap' | 'scan' | 'calibration' | 'locit' | 'position' | 'point' | 'holog' | 'table' | 'zarr';

/** What `info` prints: the kind, and facts that JSON can hold, named in camel case. */
export interface DatasetInfo {
  readonly kind: DatasetKindName;
  readonly path: string;
  readonly [fact: string]: unknown;
}

export const datasetsMethods = {
  /** Cheap. Null when the path exists but holds no dataset; it may still be a file to import. */
  'datasets.recognise': method(z.object({ path: inputPath })).returns<DatasetKindName | null>(),
  'datasets.info': method(z.object({ path: inputPath })).returns<DatasetInfo>(),
};
