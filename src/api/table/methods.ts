import { z } from 'zod';
import { method } from '../method';
import { option, optionShape, workerOptions } from '../options';
import { inputPath } from '../paths';
import type { Problem } from '../problem';
import { value } from '../values';

/** Keywords as JSON holds them: an array is `{shape, values}`, a subtable `{table}`, a complex number `[re, im]`. */
export type KeywordValues = Readonly<Record<string, unknown>>;

export interface ColumnSummary {
  readonly name: string;
  /** casacore's name, such as Complex; Record for a column of records. */
  readonly type: string;
  readonly kind: 'scalar' | 'array' | 'record';
  /** First axis fastest. Null unless every cell must have it. */
  readonly fixedShape: readonly number[] | null;
  readonly manager: string;
  readonly unit: string | null;
  readonly comment: string;
  readonly keywords: KeywordValues;
  /** Why it cannot be read. */
  readonly problem: Problem | null;
}

export interface TableSummary {
  readonly path: string;
  readonly content: 'measurement-set' | 'gains' | 'calibration' | 'other';
  /** A MeasurementSet with scans that map a beam. */
  readonly isHolography: boolean;
  readonly type: string;
  readonly subType: string;
  readonly rows: number;
  readonly keywords: KeywordValues;
  readonly columns: readonly ColumnSummary[];
  /** `rows` is null for one that is missing or cannot be opened. */
  readonly subtables: readonly { readonly name: string; readonly rows: number | null }[];
}

/** Null is an undefined cell. An array holds only its first elements; a problem is a cell that cannot be read. */
export type TableCell =
  | null
  | { readonly value: unknown }
  | { readonly shape: readonly number[]; readonly values: readonly unknown[] }
  | { readonly problem: Problem };

export interface Checksum {
  readonly crc32: number | null;
  readonly problem: Problem | null;
}

export const tableOptions = {
  subtable: option(value.list(value.text('NAME')), {
    help: 'A subtable to show instead, or several that lead to one.',
    otherwise: 'the table itself',
  }),
};

export const MOST_PAGE_ROWS = 10_000;

const table = { path: inputPath, ...optionShape(tableOptions) };
const index = z.number().int().min(0);

export const tableMethods = {
  'table.summary': method(z.object(table)).returns<TableSummary>(),
  /** A list of cells for each row from `start`, as far as the table goes. */
  'table.rows': method(
    z.object({
      ...table,
      start: index,
      count: index.max(MOST_PAGE_ROWS),
      columns: z.array(z.string()).optional(),
      elements: index.max(100_000).default(4),
    }),
  ).returns<TableCell[][]>(),
  /** By column, in order. */
  'table.checksums': method(z.object({ ...table, ...optionShape(workerOptions) })).returns<Checksum[]>(),
};
