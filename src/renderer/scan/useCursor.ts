import { useCallback } from 'react';
import type { Query } from '@/api/scan/query';
import { useCall } from '../client';
import { useViewState } from '../workspace';

const PAGE_ROWS = 128;

/** A row of the store, and where it stood in the order that `order` names. */
interface Mark {
  readonly row: number;
  readonly position?: number;
  readonly order?: string;
}

/** The row at a position. While its page is on the way, the nearest row of the page before. */
export function useRowAt(query: Query, wanted: number | null) {
  const request =
    wanted === null ? null : { ...query, first: wanted - (wanted % PAGE_ROWS), count: PAGE_ROWS };
  const { data, problem, isPrevious } = useCall('scan.page', request, { keepPrevious: true });
  const at = data && wanted !== null ? Math.max(0, Math.min(data.rows.length - 1, wanted - data.first)) : 0;
  return { row: data?.rows[at], position: (data?.first ?? 0) + at, total: data?.total, problem, isPrevious };
}

export interface Cursor {
  /** In the query's order. Null when no row is marked, or the filters leave it out. */
  readonly position: number | null;
  /** Whether the position is still being looked up. */
  readonly busy: boolean;
  readonly mark: (row: number, position?: number) => void;
}

/** The marked row. It stays the same row when the order or the filters change. */
export function useCursor(query: Query): Cursor {
  const [marked, setMarked] = useViewState<Mark | null>('scan.cursor', null);
  const order = JSON.stringify(query);
  const isKnown = marked?.order === order && marked.position !== undefined;
  const found = useCall('scan.position', marked && !isKnown ? { ...query, row: marked.row } : null);
  const mark = useCallback(
    (row: number, position?: number) => setMarked({ row, position, order }),
    [order, setMarked],
  );
  return { position: isKnown ? marked.position : (found.data ?? null), busy: found.busy, mark };
}
