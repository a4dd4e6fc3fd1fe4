import type { Direction } from '@/api/events/types';
import type { ImportOptions } from '@/api/import/options';
import { directionOf, wrapDeg } from '@/science/geometry/vectors';
import type { Samples } from '../recording';

/** The collaboration's nominal scale, which it flags as not yet calibrated. */
export const PUEO_COUNTS: Samples = { dtype: 'int16', scale: 500 / 2048, unit: 'mV' };

/** A raw channel is 8 × the digitiser board's slot + its input. */
export const CHANNELS_PER_SLOT = 8;
export const EMPTY_SLOTS = [20, 27];

const CLOCK_HZ = 125e6;
const UNSET = -999;
/** The bits of `trigType`, lowest first. */
const TRIGGER_BITS = ['radio', 'external', 'lf', 'pps', 'pps', 'software', 'V', 'H'];

/** The names of the bits that are set, as in "radio+V". */
export function triggerName(trigType: number): string | null {
  if (Number.isNaN(trigType)) return null;
  return [...new Set(TRIGGER_BITS.filter((_, bit) => (trigType >> bit) & 1))].join('+') || 'none';
}

export function triggerOfFlags(flags: { l2Mask: number; software: number; pps: number; external: number }) {
  const bits = [flags.l2Mask && 1, flags.external && 2, flags.pps && 8, flags.software && 32];
  return triggerName(bits.reduce((all, bit) => all | bit, 0));
}

/**
 * Unix seconds from the clock at the trigger and at the last two second marks, which wraps at 32 bits.
 * Where the marks are not a second apart, as when a run starts, it is the whole second.
 */
export function triggerTime(
  second: number,
  [trigger, mark, markBefore]: readonly [number, number, number],
): number {
  const ticksPerSecond = (mark - markBefore) >>> 0;
  const fraction = ((trigger - mark) >>> 0) / ticksPerSecond;
  return Math.abs(ticksPerSecond / CLOCK_HZ - 1) < 0.01 && fraction < 1.01 ? second + fraction : second;
}

/** The simulator's `RFdir_payload` is the direction of travel, so the source lies the opposite way. */
export function sourceOfTravel([x, y, z]: readonly [number, number, number]): Direction | null {
  return Math.hypot(x, y, z) > 0 ? directionOf([-x, -y, -z]) : null;
}

export function sourceOfPayloadAngles(
  phi: number,
  theta: number,
  meaning: ImportOptions['payloadTheta'],
): Direction | null {
  if (phi === UNSET || theta === UNSET || !Number.isFinite(phi + theta)) return null;
  const thetaDeg = { down: 90 + theta, up: 90 - theta, polar: theta }[meaning ?? 'down'];
  return thetaDeg >= 0 && thetaDeg <= 180 ? { phiDeg: wrapDeg(phi), thetaDeg } : null;
}
