import type { Vector } from '@/api/events/types';
import type { Estimate } from '@/api/locit/types';

/** From the antenna's local equatorial frame to ITRF: a turn about the pole by its east longitude. */
export function toItrf(
  { value, error }: Estimate<Vector>,
  covarianceXY: number,
  longitudeRad: number,
): Estimate<Vector> {
  const [sin, cos] = [Math.sin(longitudeRad), Math.cos(longitudeRad)];
  const [varianceX, varianceY, shared] = [error[0] ** 2, error[1] ** 2, 2 * sin * cos * covarianceXY];
  return {
    value: [value[0] * cos - value[1] * sin, value[0] * sin + value[1] * cos, value[2]],
    error: [
      Math.sqrt(varianceX * cos ** 2 + varianceY * sin ** 2 - shared),
      Math.sqrt(varianceX * sin ** 2 + varianceY * cos ** 2 + shared),
      error[2],
    ],
  };
}
