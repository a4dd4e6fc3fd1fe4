// The rows of a gain table, as phases.
import { ProblemError } from '@/api/problem';
import type { Table } from '@/formats/casa/table';
import { toMjd } from './subtables';

const MOST_ROWS = 2_000_000;

export interface GainRow {
  readonly timeMjd: number;
  readonly antennaId: number;
  readonly referenceId: number;
  readonly fieldId: number;
  readonly ddi: number;
  readonly channels: number;
  /** Of the first channel, by polarisation. NaN where the gain is flagged or has no phase. */
  readonly phaseRad: readonly number[];
  readonly errorRad: readonly number[];
}

/** The first `width` numbers of every cell of a column, or NaN, with the lengths of its first two axes. */
function cellHeads(table: Table, name: string, width: number) {
  const heads = new Float64Array(table.rows * width).fill(NaN);
  const [parameters, channels] = [new Uint32Array(table.rows), new Uint32Array(table.rows)];
  for (const { start, count, shape, values } of table.has(name) ? table.column(name).runs() : []) {
    parameters.fill(shape?.[0] ?? 0, start, start + count);
    channels.fill(shape?.[1] ?? 1, start, start + count);
    const length = values.length / count;
    for (let row = 0; row < count; row++) {
      for (let at = 0; at < width && at < length; at++)
        heads[(start + row) * width + at] = Number(values[row * length + at]);
    }
  }
  return { heads, parameters, channels };
}

/** Also counts the gains that are not flagged, yet are NaN, infinite or zero. */
export function readGainRows(table: Table): { rows: GainRow[]; phaseless: number } {
  if (table.rows > MOST_ROWS) {
    throw new ProblemError(
      'too-large',
      `${table.path} has ${table.rows} rows, and the limit for a position fit is ${MOST_ROWS}. Solve for one gain per scan.`,
    );
  }
  const numbers = (name: string) => table.column(name).numbers();
  const [seconds, antennas, references] = [numbers('TIME'), numbers('ANTENNA1'), numbers('ANTENNA2')];
  const [fields, ddis] = [numbers('FIELD_ID'), numbers('SPECTRAL_WINDOW_ID')];
  const [flags, snrs] = [cellHeads(table, 'FLAG', 2).heads, cellHeads(table, 'SNR', 2).heads];
  const { heads: gains, parameters, channels } = cellHeads(table, 'CPARAM', 4);
  const stray = parameters.findIndex((count) => count > 2);
  if (stray >= 0) {
    throw new ProblemError(
      'invalid',
      `${table.path} has ${parameters[stray]!} gains in row ${stray}, not one for each of two polarisations. Use a table from gaincal.`,
    );
  }
  const rows: GainRow[] = [];
  let phaseless = 0;
  for (let row = 0; row < table.rows; row++) {
    const phaseRad: number[] = [];
    const errorRad: number[] = [];
    for (let cell = 2 * row; cell < 2 * row + parameters[row]!; cell++) {
      const re = gains[2 * cell]!;
      const im = gains[2 * cell + 1]!;
      const hasPhase = Number.isFinite(re + im + seconds[row]!) && (re !== 0 || im !== 0);
      if (!flags[cell] && !hasPhase) phaseless++;
      phaseRad.push(!flags[cell] && hasPhase ? Math.atan2(im, re) : NaN);
      errorRad.push(snrs[cell]! > 0 ? Math.min(1 / snrs[cell]!, Math.PI) : 0);
    }
    if (!Number.isFinite(seconds[row])) continue;
    rows.push({
      timeMjd: toMjd(seconds[row]!),
      antennaId: antennas[row]!,
      referenceId: references[row]!,
      fieldId: fields[row]!,
      ddi: ddis[row]!,
      channels: channels[row]!,
      phaseRad,
      errorRad,
    });
  }
  return { rows, phaseless };
}
