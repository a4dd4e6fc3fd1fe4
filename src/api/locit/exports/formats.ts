import type { ExportOptions } from '../options';
import type { Positions } from '../types';
import { gencalCall, parminator } from './corrections';
import { solutionsCsv } from './csv';
import { resultsTable } from './results-table';
import type { Export } from './text';

/** Each is also the option that names its file. */
export const EXPORT_FORMATS = ['resultsTable', 'parminator', 'csv', 'gencal'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export function exportText(format: ExportFormat, positions: Positions, options: ExportOptions): Export {
  if (format === 'parminator') return parminator(positions, options);
  if (format === 'gencal') return gencalCall(positions, options);
  return {
    text: format === 'csv' ? solutionsCsv(positions) : resultsTable(positions, options.positionUnit),
    warnings: [],
  };
}
