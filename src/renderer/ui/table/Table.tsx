import { useMemo, useState } from 'react';
import { type Sort, sortRows } from './columns';
import { VirtualTable, type VirtualTableProps } from './VirtualTable';

type Own = 'rowCount' | 'rowAt' | 'onRange' | 'sort' | 'onSort' | 'selectedIndex';

interface TableProps<Row> extends Omit<VirtualTableProps<Row>, Own> {
  readonly rows: readonly Row[];
  readonly isSelected?: (row: Row) => boolean;
  readonly initialSort?: Sort;
}

/** Rows that are all at hand. It sorts them itself, by any column that has a `value`. */
export function Table<Row>({ rows, columns, isSelected, initialSort, ...rest }: TableProps<Row>) {
  const [sort, setSort] = useState(initialSort ?? null);
  const sorted = useMemo(() => {
    const value = columns.find(({ key }) => key === sort?.key)?.value;
    return sort && value ? sortRows(rows, value, sort.descending) : rows;
  }, [rows, columns, sort]);
  return (
    <VirtualTable
      {...rest}
      columns={columns.map((column) => ({ sortable: column.value !== undefined, ...column }))}
      rowCount={sorted.length}
      rowAt={(index) => sorted[index]}
      sort={sort}
      onSort={setSort}
      selectedIndex={isSelected && sorted.findIndex(isSelected)}
    />
  );
}
