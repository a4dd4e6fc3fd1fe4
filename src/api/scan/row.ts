import { resultJson } from '../pointing/result-json';
import type { PointingResult } from '../pointing/types';

/** One polarisation of one event. Angles are degrees; what does not exist is null. */
export interface ScanRow extends Omit<PointingResult, 'truth'> {
  /** The position of its dataset among the scan's inputs. */
  readonly input: number;
  readonly trigger: string | null;
  readonly sourcePhi: number | null;
  readonly sourceTheta: number | null;
  /** The angle between the direction found and the known source. */
  readonly residual: number | null;
  readonly phiResidual: number | null;
  readonly thetaResidual: number | null;
  /** Clockwise from north, where the events have attitude. */
  readonly bearing: number | null;
  readonly groundElevation: number | null;
  /** The height of the next highest peak over that of the first. */
  readonly nextRatio: number | null;
  /** The frequency of the first carrier that was subtracted. */
  readonly carrierMhz: number | null;
}

/** A Result as `scan --json` prints it: that of `skymap`, and what a scan adds. */
export function rowJson(row: ScanRow): Record<string, unknown> {
  const { sourcePhi: phiDeg, sourceTheta: thetaDeg } = row;
  return resultJson({ ...row, truth: phiDeg === null || thetaDeg === null ? null : { phiDeg, thetaDeg } });
}

export const STATUSES = ['detected', 'ambiguous', 'no direction', 'no pulse', 'mapped', 'damaged'] as const;
export type Status = (typeof STATUSES)[number];

interface Signs extends Pick<ScanRow, 'detected' | 'ambiguous'> {
  readonly isDamaged: boolean;
  readonly hasWarnings: boolean;
}

/** A result in one word. `mapped` is the plain method's, which does not judge whether there is a pulse. */
export function statusFrom({ detected, ambiguous, isDamaged, hasWarnings }: Signs): Status {
  if (isDamaged) return 'damaged';
  // A warning in place of a direction means that there is a pulse, which no direction explains.
  if (detected === false) return hasWarnings ? 'no direction' : 'no pulse';
  if (ambiguous) return 'ambiguous';
  return detected ? 'detected' : 'mapped';
}

export function statusOf({ detected, ambiguous, problem, warnings }: ScanRow): Status {
  return statusFrom({ detected, ambiguous, isDamaged: problem !== null, hasWarnings: warnings.length > 0 });
}

export function noCounts(): Record<Status, number> {
  return { detected: 0, ambiguous: 0, 'no direction': 0, 'no pulse': 0, mapped: 0, damaged: 0 };
}
