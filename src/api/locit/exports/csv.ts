import { type Cell, toCsv } from '../../csv';
import { rowOf, type SolutionRow } from '../rows';
import type { Positions } from '../types';

function cellsOf(row: SolutionRow): Record<string, Cell> {
  const [[x, y, z], [xError, yError, zError]] = [row.itrf ?? [], row.itrfError ?? []];
  return {
    antenna: row.antenna,
    station: row.station,
    ddi: row.ddi,
    reference: row.reference,
    x_m: x,
    y_m: y,
    z_m: z,
    x_error_m: xError,
    y_error_m: yError,
    z_error_m: zError,
    k_m: row.k,
    k_error_m: row.kError,
    delay_ns: row.delay,
    delay_error_ns: row.delayError,
    rate_ns_per_hour: row.rate,
    rate_error_ns_per_hour: row.rateError,
    rms_ns: row.rms,
    rms_deg: row.phaseRms,
    samples: row.samples,
    outliers: row.outliers,
    doubtful: row.doubtful,
    warning: row.warning,
    reason: row.reason,
  };
}

export function solutionsCsv({ solutions }: Positions): string {
  const records = solutions.map(rowOf).map(cellsOf);
  return toCsv(
    Object.keys(records[0] ?? {}),
    records.map((record) => Object.values(record)),
  );
}
