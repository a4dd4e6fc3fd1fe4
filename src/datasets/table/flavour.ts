import type { Table } from '@/formats/casa/table';

const VISIBILITY_COLUMNS = ['TIME', 'ANTENNA1', 'ANTENNA2', 'DATA_DESC_ID', 'UVW'];
const CALIBRATION_COLUMNS = ['TIME', 'ANTENNA1', 'ANTENNA2', 'FIELD_ID', 'SPECTRAL_WINDOW_ID', 'FLAG'];

/** table.info is not to be trusted, and an extract of a few columns keeps the keyword. */
export function isMeasurementSet(table: Table): boolean {
  return 'MS_VERSION' in table.keywords && VISIBILITY_COLUMNS.every((name) => table.has(name));
}

/** Such as "G Jones"; null if it is not a CASA calibration table. */
export function calibrationType(table: Table): string | null {
  const { VisCal } = table.keywords;
  const solved = table.has('CPARAM') || table.has('FPARAM');
  if (!solved || !CALIBRATION_COLUMNS.every((name) => table.has(name))) return null;
  return typeof VisCal === 'string' ? VisCal : table.subType;
}

/** Complex gains per antenna: G has one for each polarisation, T one for both. */
export function isGainTable(table: Table): boolean {
  return table.has('CPARAM') && /^[GT] Jones$/.test(calibrationType(table) ?? '');
}
