import { COLUMN_NAMES, type ColumnName, COLUMNS, type Value } from './columns';

export type Extent = readonly [min: number, max: number];

/** Numbers in shared memory, with NaN for none. Words are codes into `labels`; flags are 0 and 1. */
export interface TableColumn {
  readonly values: Float64Array;
  readonly labels?: readonly string[];
}

/** A scan in memory. A column that holds no value at all is left out. */
export interface ScanTable {
  readonly length: number;
  readonly columns: Readonly<Partial<Record<ColumnName, TableColumn>>>;
}

/** `row` is its place in the store. */
export type TableRow = Readonly<Record<ColumnName, Value> & { row: number }>;

export function valueAt(table: ScanTable, name: ColumnName, row: number): Value {
  const column = table.columns[name];
  const value = column?.values[row] ?? NaN;
  if (Number.isNaN(value)) return null;
  if (column?.labels) return column.labels[value]!;
  return COLUMNS[name].type === 'flag' ? value === 1 : value;
}

export function rowAt(table: ScanTable, row: number): TableRow {
  const values = COLUMN_NAMES.map((name) => [name, valueAt(table, name, row)]);
  return { ...(Object.fromEntries(values) as Record<ColumnName, Value>), row };
}
