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

/** The first `width` numbers of every cell of a column, with the cell's shape. */
function* cellHeads(table: Table, name: string, width: number) {
  for (const { count, shape, values } of table.column(name).runs()) {
    const length = values.length / count;
    for (let start = 0, row = 0; row < count; row++, start += length) {
      const head: number[] = [];
      for (let at = 0; at < Math.min(width, length); at++) head.push(Number(values[start + at]));
      yield { shape, head };
    }
  }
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
  const flagCells = cellHeads(table, 'FLAG', 2);
  const snrCells = table.has('SNR') ? cellHeads(table, 'SNR', 2) : undefined;
  let phaseless = 0;
  const rows = Array.from(cellHeads(table, 'CPARAM', 4), ({ shape, head: gains }, row): GainRow => {
    const [count = 0, channels = 1] = shape ?? [];
    if (count > 2) {
      throw new ProblemError(
        'invalid',
        `${table.path} has ${count} gains in row ${row}, not one for each of two polarisations. Use a table from gaincal.`,
      );
    }
    const [flags, snrs] = [flagCells.next().value?.head ?? [], snrCells?.next().value?.head ?? []];
    const [phaseRad, errorRad] = [[] as number[], [] as number[]];
    for (let at = 0; at < count; at++) {
      const [re = NaN, im = NaN, snr = 0] = [gains[2 * at], gains[2 * at + 1], snrs[at]];
      const hasPhase = Number.isFinite(re + im + seconds[row]!) && (re !== 0 || im !== 0);
      if (!flags[at] && !hasPhase) phaseless++;
      phaseRad.push(!flags[at] && hasPhase ? Math.atan2(im, re) : NaN);
      errorRad.push(snr > 0 ? Math.min(1 / snr, Math.PI) : 0);
    }
    const [antennaId, referenceId] = [antennas[row]!, references[row]!];
    return {
      timeMjd: toMjd(seconds[row]!),
      antennaId,
      referenceId,
      fieldId: fields[row]!,
      ddi: ddis[row]!,
      channels,
      phaseRad,
      errorRad,
    };
  });
  return { rows: rows.filter(({ timeMjd }) => Number.isFinite(timeMjd)), phaseless };
}

/** The most frequent reference, or the lowest of several. CASA writes −1 where it has none. */
export function usualReference(rows: readonly GainRow[]): number {
  const counts = new Map<number, number>();
  for (const { referenceId: id } of rows) if (id >= 0) counts.set(id, (counts.get(id) ?? 0) + 1);
  return [...counts].sort(([a, countA], [b, countB]) => countB - countA || a - b)[0]?.[0] ?? -1;
}

/** Splits rows into those whose solution has a gain of some antenna, now relative to it, and the rest. */
export function relativeTo(rows: readonly GainRow[], antennaIdOf: (row: GainRow) => number) {
  const solutionOf = (row: GainRow) => `${row.timeMjd} ${row.ddi} ${row.referenceId}`;
  const anchors = rows.filter(
    (row) => row.antennaId === antennaIdOf(row) && row.phaseRad.some(Number.isFinite),
  );
  const bySolution = new Map(anchors.map((row) => [solutionOf(row), row]));
  const linked = rows.flatMap((row): GainRow[] => {
    const anchor = bySolution.get(solutionOf(row));
    if (!anchor) return [];
    const phaseRad = row.phaseRad.map((phase, at) => {
      const difference = phase - (anchor.phaseRad[at] ?? NaN);
      return Math.atan2(Math.sin(difference), Math.cos(difference));
    });
    const errorRad = row.errorRad.map((error, at) => Math.hypot(error, anchor.errorRad[at] ?? 0));
    return [{ ...row, phaseRad, errorRad }];
  });
  return { linked, rest: rows.filter((row) => !bySolution.has(solutionOf(row))) };
}
