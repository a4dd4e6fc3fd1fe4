import { ProblemError } from '@/api/problem';

/** Four times the channels that a store may hold. */
const MOST_ROWS = 16_384;

export function checkAntennaCount(path: string, count: number): void {
  if (count <= MOST_ROWS) return;
  throw new ProblemError(
    'too-large',
    `${path} describes ${count} channels, and a geometry may have ${MOST_ROWS}. Check that it is the geometry.`,
  );
}
