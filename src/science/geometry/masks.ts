import type { Channel } from '@/api/events/types';
import { ANGLE_TOLERANCE_DEG } from './pairs';
import { differenceDeg } from './vectors';

type Facing = Pick<Channel, 'azimuthDeg'>;

/** Whether an azimuth lies within a channel's field of view, a half-width about its boresight. */
export function sees({ azimuthDeg }: Facing, phiDeg: number, fieldOfViewDeg: number): boolean {
  if (azimuthDeg === null) return true;
  return Math.abs(differenceDeg(phiDeg, azimuthDeg)) <= fieldOfViewDeg + ANGLE_TOLERANCE_DEG;
}

/** 1 for each azimuth that both channels see. With no overlap, everything is masked. */
export function pairMask(a: Facing, b: Facing, phiDeg: Float64Array, fieldOfViewDeg: number): Uint8Array {
  return Uint8Array.from(phiDeg, (phi) =>
    Number(sees(a, phi, fieldOfViewDeg) && sees(b, phi, fieldOfViewDeg)),
  );
}
