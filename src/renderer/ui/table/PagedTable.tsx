import { useQueries } from '@tanstack/react-query';
import { useCallback, useState } from 'react';
import { toProblem } from '@/api/problem';
import { ProblemNotice } from '../notices';
import { VirtualTable, type VirtualTableProps } from './VirtualTable';

const PAGE_ROWS = 128;

interface PagedTableProps<Row> extends Omit<VirtualTableProps<Row>, 'rowAt' | 'onRange'> {
  /** Everything that the rows depend on: the path, the sort, the filter. */
  readonly queryKey: readonly unknown[];
  /** Gives the rows from `first` up to, but without, `end`. */
  readonly fetchRows: (first: number, end: number, signal: AbortSignal) => Promise<readonly Row[]>;
}

/** Rows that a worker holds, sorts and filters. Only the pages in view are asked for. */
export function PagedTable<Row>({ queryKey, fetchRows, ...rest }: PagedTableProps<Row>) {
  const [firstPage, setFirstPage] = useState(0);
  const [lastPage, setLastPage] = useState(0);
  const onRange = useCallback((first: number, end: number) => {
    setFirstPage(Math.floor(first / PAGE_ROWS));
    setLastPage(Math.floor(end / PAGE_ROWS));
  }, []);
  const starts = Array.from({ length: lastPage - firstPage + 1 }, (_, at) => (firstPage + at) * PAGE_ROWS);
  const pages = useQueries({
    queries: starts
      .filter((first) => first < rest.rowCount)
      .map((first) => {
        const end = Math.min(first + PAGE_ROWS, rest.rowCount);
        return {
          queryKey: ['rows', ...queryKey, first, end],
          queryFn: ({ signal }: { signal: AbortSignal }) => fetchRows(first, end, signal),
        };
      }),
  });
  const failed = pages.find(({ error }) => error);
  const rowAt = (index: number) =>
    pages[Math.floor(index / PAGE_ROWS) - firstPage]?.data?.[index % PAGE_ROWS];
  return (
    <>
      {failed && <ProblemNotice problem={toProblem(failed.error)} onRetry={() => void failed.refetch()} />}
      <VirtualTable {...rest} rowAt={rowAt} onRange={onRange} />
    </>
  );
}
