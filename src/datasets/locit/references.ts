// Which antenna a gain table's phases are relative to.
import type { GainRow } from './gain-rows';

/** Above the rounding of a phase that was set to zero. */
const ZERO_PHASE_RAD = 1e-4;

/** The lowest of several that are equally frequent. */
function mostFrequent(ids: readonly number[]): number | undefined {
  const counts = new Map<number, number>();
  for (const id of ids) counts.set(id, (counts.get(id) ?? 0) + 1);
  return [...counts].sort(([a, countA], [b, countB]) => countB - countA || a - b)[0]?.[0];
}

const hasPhase = ({ phaseRad }: GainRow) => phaseRad.some(Number.isFinite);

/** The most frequent reference. CASA writes −1 where it has none: failing any, the antenna with most gains. */
export function usualReference(rows: readonly GainRow[]): number | undefined {
  return (
    mostFrequent(rows.map(({ referenceId }) => referenceId).filter((id) => id >= 0)) ??
    mostFrequent(rows.filter(hasPhase).map(({ antennaId }) => antennaId))
  );
}

/** Splits rows into those whose solution has a gain of some antenna, now relative to it, and the rest. */
export function relativeTo(rows: readonly GainRow[], antennaIdOf: (row: GainRow) => number) {
  const solutionOf = (row: GainRow) => `${row.timeMjd} ${row.ddi} ${row.referenceId}`;
  const anchors = rows.filter((row) => row.antennaId === antennaIdOf(row) && hasPhase(row));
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

/**
 * The rows that were solved against the usual reference, or else all. Its own phase need not be zero in them:
 * when it returns after a gap, gaincal's default holds it at another value, which shifts every other phase.
 */
export function usualRows(
  rows: readonly GainRow[],
  { id, name }: { id: number; name: string },
  asAstrohack: boolean,
): { usual: readonly GainRow[]; warnings: string[] } {
  const isNamed = rows.some(({ referenceId }) => referenceId >= 0);
  const usual = isNamed ? rows.filter(({ referenceId }) => referenceId === id) : rows;
  const isShifted = ({ antennaId, phaseRad }: GainRow) =>
    antennaId === id && phaseRad.some((phase) => Math.abs(phase) > ZERO_PHASE_RAD);
  if (isNamed && (asAstrohack || !usual.some(isShifted))) return { usual, warnings: [] };
  const warning = isNamed
    ? `The phase of the reference ${name} is not always zero, so it is taken from every other.`
    : `The table names no reference antenna, so the phases are taken relative to ${name}.`;
  return { usual: relativeTo(usual, () => id).linked, warnings: [warning] };
}
