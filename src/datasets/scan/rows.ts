import type { Direction, EventHeader } from '@/api/events/types';
import type { PointingResult } from '@/api/pointing/types';
import type { ScanRow } from '@/api/scan/row';
import { arrayToEnu, bearingOf } from '@/science/geometry/attitude';
import { differenceDeg, separationDeg, unitVector } from '@/science/geometry/vectors';

export interface RowContext {
  readonly input: number;
  readonly header: EventHeader;
  readonly headingOffsetDeg: number;
}

export function scanRow(result: PointingResult, { input, header, headingOffsetDeg }: RowContext): ScanRow {
  const { truth, ...pointing } = result;
  const { phi, theta, nextPeaks } = result;
  const found: Direction | null = phi === null || theta === null ? null : { phiDeg: phi, thetaDeg: theta };
  const ground =
    found && header.attitude && bearingOf(arrayToEnu(unitVector(found), header.attitude, headingOffsetDeg));
  return {
    input,
    ...pointing,
    trigger: header.trigger,
    sourcePhi: truth?.phiDeg ?? null,
    sourceTheta: truth?.thetaDeg ?? null,
    residual: found && truth && separationDeg(found, truth),
    phiResidual: found && truth && differenceDeg(found.phiDeg, truth.phiDeg),
    thetaResidual: found && truth && found.thetaDeg - truth.thetaDeg,
    bearing: ground?.bearingDeg ?? null,
    groundElevation: ground?.elevationDeg ?? null,
    nextRatio: nextPeaks.length > 0 ? Math.max(...nextPeaks.map(({ ratio }) => ratio)) : null,
    carrierMhz: result.carriersMhz[0] ?? null,
  };
}
