import { useCallback } from 'react';
import type { Query } from '@/api/scan/query';
import { useCall } from '../client';
import { useViewState } from '../workspace';

/** A row of the store, and where it stood in the order that `order` names. */
interface Mark {
  readonly row: number;
  readonly position?: number;
  readonly order?: string;
}

export interface Cursor {
  /** In the store, and in the query's order. Null when no row is marked, or the filters leave it out. */
  readonly row: number | null;
  readonly position: number | null;
  /** While the position is looked up anew, it is the one from before. */
  readonly busy: boolean;
  readonly mark: (row: number, position?: number) => void;
}

/** The marked row. It stays the same row when the order or the filters change. */
export function useCursor(query: Query): Cursor {
  const [marked, setMarked] = useViewState<Mark | null>('scan.cursor', null);
  const order = JSON.stringify(query);
  const isKnown = marked?.order === order && marked.position !== undefined;
  const { data, busy } = useCall('scan.position', marked && !isKnown ? { ...query, row: marked.row } : null);
  const mark = useCallback(
    (row: number, position?: number) => setMarked({ row, position, order }),
    [order, setMarked],
  );
  const position = (isKnown || busy ? marked?.position : data) ?? null;
  return { row: marked && position !== null ? marked.row : null, position, busy, mark };
}
