import { isoTime } from '../pointing/result-json';
import type { ScanRow } from './row';

export interface ColumnSpec {
  /** A `label` is one of a few words, matched whole; a `text` is searched; a `list` is kept as JSON. */
  readonly type: 'integer' | 'number' | 'time' | 'flag' | 'label' | 'text' | 'list';
  readonly title: string;
  readonly unit?: '°' | 'ns' | 's' | 'MHz';
  readonly decimals?: number;
  /** A range from high to low passes through zero. */
  readonly wraps?: true;
  /** It spans decades, so its plots have a logarithmic axis. */
  readonly logarithmic?: true;
}

const angle = (title: string) => ({ type: 'number', title, unit: '°', decimals: 3 }) as const;

/** The arrays of a scan store, in the order of the columns of its CSV. */
export const STORED_COLUMNS = {
  run: { type: 'integer', title: 'Run' },
  event: { type: 'integer', title: 'Event' },
  time: { type: 'time', title: 'Time' },
  pol: { type: 'label', title: 'Pol' },
  detected: { type: 'flag', title: 'Detected' },
  phi: { ...angle('Azimuth φ'), wraps: true },
  theta: angle('Zenith θ'),
  phiError: { ...angle('φ error'), logarithmic: true },
  thetaError: { ...angle('θ error'), logarithmic: true },
  peak: { type: 'number', title: 'Peak', decimals: 3 },
  ambiguous: { type: 'flag', title: 'Ambiguous' },
  problem: { type: 'text', title: 'Problem' },
  snr: { type: 'number', title: 'SNR', decimals: 1 },
  sum: { type: 'number', title: 'Sum', decimals: 2 },
  pulseTimeNs: { type: 'number', title: 'Pulse time', unit: 'ns', decimals: 2 },
  sourcePhi: { ...angle('Known φ'), wraps: true },
  sourceTheta: angle('Known θ'),
  residual: { ...angle('Residual'), logarithmic: true },
  phiResidual: angle('φ residual'),
  thetaResidual: angle('θ residual'),
  bearing: { ...angle('Bearing'), wraps: true },
  groundElevation: angle('Ground elevation'),
  nextRatio: { type: 'number', title: 'Next peak ratio', decimals: 2 },
  carrierMhz: { type: 'number', title: 'Carrier', unit: 'MHz', decimals: 1 },
  trigger: { type: 'label', title: 'Trigger' },
  input: { type: 'integer', title: 'Input' },
  index: { type: 'integer', title: 'Index' },
  leftOut: { type: 'list', title: 'Channels left out' },
  warnings: { type: 'list', title: 'Warnings' },
  nextPeaks: { type: 'list', title: 'Next peaks' },
  carriersMhz: { type: 'list', title: 'Carriers', unit: 'MHz' },
} as const satisfies Record<keyof ScanRow, ColumnSpec>;

export type StoredName = keyof typeof STORED_COLUMNS;
export const STORED_NAMES = Object.keys(STORED_COLUMNS) as StoredName[];

/** What review adds, and the lists that it puts into words. */
const REVIEW_COLUMNS = {
  status: { type: 'label', title: 'Status' },
  elevation: angle('Elevation'),
  subsecond: { type: 'number', title: 'Subsecond', unit: 's', decimals: 6, wraps: true },
  dataset: { type: 'label', title: 'Dataset' },
  verdict: { type: 'label', title: 'Verdict' },
  note: { type: 'text', title: 'Note' },
  leftOut: { ...STORED_COLUMNS.leftOut, type: 'text' },
  warnings: { ...STORED_COLUMNS.warnings, type: 'text' },
} as const satisfies Record<string, ColumnSpec>;

const ALL_COLUMNS = { ...STORED_COLUMNS, ...REVIEW_COLUMNS };

/** The columns that can be sorted, filtered and exported. */
export type ColumnName = Exclude<keyof typeof ALL_COLUMNS, 'nextPeaks' | 'carriersMhz'>;
export const COLUMNS: Readonly<Record<ColumnName, ColumnSpec>> = ALL_COLUMNS;
export const COLUMN_NAMES = Object.entries(COLUMNS)
  .filter(([, { type }]) => type !== 'list')
  .map(([name]) => name as ColumnName);

export const isNumeric = (name: ColumnName): boolean =>
  ['integer', 'number', 'time'].includes(COLUMNS[name].type);

export type Value = string | number | boolean | null;

export function titleWithUnit(name: ColumnName): string {
  const { title, unit, type } = COLUMNS[name];
  const suffix = type === 'time' ? 'UTC' : unit;
  return suffix ? `${title} (${suffix})` : title;
}

/** A value for people to read. Empty where there is none. */
export function formatValue(name: ColumnName, value: Value): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value !== 'number') return value ?? '';
  const { type, decimals = 0 } = COLUMNS[name];
  return type === 'time' ? (isoTime(value)?.replace('T', ' ').slice(0, -4) ?? '') : value.toFixed(decimals);
}
