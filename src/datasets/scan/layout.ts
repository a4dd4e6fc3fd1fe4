import { z } from 'zod';
import { STORED_COLUMNS, type ColumnSpec, type StoredName } from '@/api/scan/columns';
import type { ScanRow } from '@/api/scan/row';
import type { ArrayOptions } from '@/formats/zarr';

export const FORMAT_VERSION = 1;
export const CHUNK_ROWS = 16_384;

const count = z.int().min(0);

/** The root attribute `scan`. */
export const stateSchema = z.object({
  /** How many rows, from the first, are written. */
  rows: count,
  planned_rows: count,
  /** How many of the sources, from the first, are events. */
  inputs: count,
  shard: z.tuple([count, count]).readonly().nullable(),
  /** Of the inputs, options and version; the same for every share. */
  fingerprint: z.string(),
  /** Of the run and event numbers that the whole scan covers. */
  events_digest: z.string(),
});
export type ScanState = z.output<typeof stateSchema>;

/** NaN and the empty string stand for no value. */
export type ColumnValues = Float64Array | string[];

const NO_FLAG = -1;
const UNITS = { '°': 'degree', ns: 'ns', s: 's', MHz: 'MHz' };

export const arrayNameOf = (name: StoredName) =>
  name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

export const holdsWords = (name: StoredName) => ['label', 'text', 'list'].includes(STORED_COLUMNS[name].type);

function storageOf(name: StoredName): Pick<ArrayOptions, 'dtype' | 'fillValue' | 'attributes'> {
  const { type, unit }: ColumnSpec = STORED_COLUMNS[name];
  if (holdsWords(name)) return { dtype: 'string' };
  if (type === 'flag') return { dtype: 'int8', fillValue: NO_FLAG, attributes: { _FillValue: NO_FLAG } };
  // Only the run can be unknown, and NaN says so without ruling out any number.
  if (type === 'integer' && name !== 'run') return { dtype: 'int64', fillValue: -1 };
  const units = type === 'time' ? 'seconds since 1970-01-01' : unit && UNITS[unit];
  return { dtype: 'float64', fillValue: NaN, attributes: units ? { units } : {} };
}

export function arrayOptionsOf(name: StoredName, rows: number): ArrayOptions {
  const { attributes, ...storage } = storageOf(name);
  return {
    ...storage,
    shape: [rows],
    chunkShape: [Math.min(rows, CHUNK_ROWS)],
    dimensionNames: ['result'],
    compressor: 'gzip',
    attributes: { long_name: STORED_COLUMNS[name].title, ...attributes },
  };
}

/** Values as their array holds them. */
export function packed(name: StoredName, values: ColumnValues): ColumnValues {
  if (Array.isArray(values) || STORED_COLUMNS[name].type !== 'flag') return values;
  return values.map((flag) => (Number.isNaN(flag) ? NO_FLAG : flag));
}

/** One value of a row, as its column holds it. Lists become JSON. */
export function cellOf(row: ScanRow, name: StoredName): number | string {
  const value = row[name];
  if (!holdsWords(name)) return Number(value ?? NaN);
  if (typeof value === 'string') return value;
  return Array.isArray(value) && value.length > 0 ? JSON.stringify(value) : '';
}

/** Cells as plain data for any thread. */
export const columnOf = (cells: readonly (number | string)[], name: StoredName): ColumnValues =>
  holdsWords(name) ? (cells as string[]) : Float64Array.from(cells as number[]);

/** The inverse of `cellOf`. */
export function fieldOf(name: StoredName, value: number | string): unknown {
  const { type } = STORED_COLUMNS[name];
  if (type === 'list') return JSON.parse(String(value) || '[]');
  if (value === '' || Number.isNaN(value)) return null;
  return type === 'flag' ? value === 1 : value;
}
