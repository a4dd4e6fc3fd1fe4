import type { PointingResult } from '@/api/pointing/types';

/** A warning in place of a direction means that there is a pulse, which no direction explains. */
export const absenceOf = ({ problem, warnings }: PointingResult) =>
  problem === null && warnings.length === 0 ? 'No pulse' : 'No direction';

/** The word that goes with a direction wherever it is shown. Undefined if nothing speaks against it. */
export function doubtOf({ ambiguous, warnings }: Pick<PointingResult, 'ambiguous' | 'warnings'>) {
  if (ambiguous) return 'ambiguous';
  return warnings.length > 0 ? 'warning' : undefined;
}
