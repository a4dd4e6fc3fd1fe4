import type { BoundColumn } from '../description';
import type { Keywords } from '../keywords';
import { arrayStretch, type Storage, type Stretch } from '../storage';

export interface ManagerSource {
  /** Of its main file, `table.f<N>`. */
  readonly path: string;
  readonly type: string;
  readonly spec: Buffer;
  readonly littleEndian: boolean;
  /** By slot: managers know their columns only by position. */
  readonly columns: readonly BoundColumn[];
  readonly privateKeywords: Keywords;
}

export interface Manager {
  /** How many rows its files hold. Its storages are asked for no others. */
  readonly rows: number;
  storage(slot: number): Storage;
}

/** Buckets follow a header area of this size. */
export const HEADER_BYTES = 512;

/** Every row of a scalar or fixed-shape column. */
export function uniformStretch({ fixedShape }: BoundColumn, end: number): Stretch {
  return fixedShape ? arrayStretch(fixedShape, end) : { shape: [], size: 1, end };
}
