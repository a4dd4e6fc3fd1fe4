import type { Raster } from '@/api/holography/types';
import { RAD_PER_DEG } from '@/science/geometry/vectors';

export const ARCMIN_PER_RAD = 60 / RAD_PER_DEG;
export const FAINTEST_DB = -50;
const UNIX_EPOCH_MJD_S = 3_506_716_800;

export const decibels = (amplitude: number): number => 20 * Math.log10(amplitude);

export const offsetsArcmin = ({ time, lm }: Raster, axis: 0 | 1): Float64Array =>
  time.map((_, at) => lm[2 * at + axis]! * ARCMIN_PER_RAD);

/** Such as "2023-03-12 06:00:14 UTC". */
export function utcText(mjdSeconds: number | undefined): string {
  const date = new Date(((mjdSeconds ?? NaN) - UNIX_EPOCH_MJD_S) * 1000);
  return Number.isNaN(date.getTime())
    ? 'an unknown time'
    : `${date.toISOString().slice(0, 19).replace('T', ' ')} UTC`;
}

export function rangeOf(values: Float64Array): [number, number] {
  const finite = values.filter(Number.isFinite);
  return [
    finite.reduce((a, b) => Math.min(a, b), finite[0] ?? 0),
    finite.reduce((a, b) => Math.max(a, b), finite[0] ?? 0),
  ];
}
