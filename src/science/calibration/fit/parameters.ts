import type { Axis } from '@/api/calibration/types';
import type { Vector } from '@/api/events/types';
import { add, scale } from '../../geometry/vectors';
import type { Layout, Placement } from './model';

/** The normal matrix is dense. This many unknowns are 1024 channels, 128 MB and some minutes. */
export const MOST_UNKNOWNS = 4096;

/** One unknown: a correction to one channel, in metres or nanoseconds. */
export interface Parameter {
  readonly index: number;
  readonly channel: number;
  readonly axis: Axis;
  /** How the phase centre moves per unit of it. Zero for a delay. */
  readonly along: Vector;
}

export interface Parameters {
  readonly axes: readonly Axis[];
  /** The layout at which all are zero. */
  readonly start: Layout;
  /** Channel by channel. */
  readonly all: readonly Parameter[];
  readonly byChannel: readonly (readonly Parameter[])[];
}

export const isPositionAxis = (axis: Axis): boolean => axis !== 'delay';

export function alongOf(axis: Axis, [x, y]: Vector): Vector {
  const phiRad = Math.atan2(y, x);
  if (axis === 'rho') return [Math.cos(phiRad), Math.sin(phiRad), 0];
  if (axis === 'phi') return [-Math.sin(phiRad), Math.cos(phiRad), 0];
  return [0, 0, axis === 'z' ? 1 : 0];
}

export function parametersOf(start: Layout, free: readonly number[], axes: readonly Axis[]): Parameters {
  const all: Parameter[] = [];
  const byChannel = start.map((): Parameter[] => []);
  for (const channel of free) {
    for (const axis of axes) {
      all.push({ index: all.length, channel, axis, along: alongOf(axis, start[channel]!.positionM) });
      byChannel[channel]!.push(all.at(-1)!);
    }
  }
  return { axes, start, all, byChannel };
}

function turned([x, y, z]: Vector, arcM: number): Vector {
  const rhoM = Math.hypot(x, y);
  const angleRad = rhoM > 0 ? arcM / rhoM : 0;
  const [cos, sin] = [Math.cos(angleRad), Math.sin(angleRad)];
  return [x * cos - y * sin, x * sin + y * cos, z];
}

export function corrected({ start, byChannel, axes }: Parameters, corrections: Float64Array): Layout {
  const keepsRho = !axes.includes('rho');
  return start.map(({ positionM, delayNs }, channel): Placement => {
    for (const { index, axis, along } of byChannel[channel]!) {
      const correction = corrections[index]!;
      if (axis === 'delay') delayNs += correction;
      else if (axis === 'phi' && keepsRho) positionM = turned(positionM, correction);
      else positionM = add(positionM, scale(along, correction));
    }
    return { positionM, delayNs };
  });
}
