import type { Channel } from '@/api/events/types';
import { differenceDeg } from './vectors';

/** Two indices into a list of channels, the lower first. */
export type Pair = readonly [a: number, b: number];

const SECTOR_SPACINGS_APART = 2.5;
const SEPARATION_WITHOUT_SECTORS_DEG = 45;
/** Angles that went through radians or float32 must not fall off an inclusive limit. */
export const ANGLE_TOLERANCE_DEG = 1e-4;

/** Sectors are numbered from 1 and evenly spaced, so the highest number is their count. */
export function sectorSpacingDeg(sectors: readonly (number | null)[]): number | null {
  const count = sectors.reduce<number>((most, sector) => Math.max(most, sector ?? 0), 0);
  return count > 0 ? 360 / count : null;
}

/** Give it all the instrument's channels: a selection may lack the highest sector. */
export function defaultPairSeparationDeg(channels: readonly Channel[]): number {
  const spacingDeg = sectorSpacingDeg(channels.map(({ sector }) => sector));
  return spacingDeg === null ? SEPARATION_WITHOUT_SECTORS_DEG : SECTOR_SPACINGS_APART * spacingDeg;
}

/** The pairs within one polarisation and subarray whose boresights are at most so far apart in azimuth. */
export function antennaPairs(channels: readonly Channel[], maxSeparationDeg: number): Pair[] {
  const pairs: Pair[] = [];
  channels.forEach((first, a) => {
    for (let b = a + 1; b < channels.length; b++) {
      if (arePaired(first, channels[b]!, maxSeparationDeg)) pairs.push([a, b]);
    }
  });
  return pairs;
}

export function arePaired(a: Channel, b: Channel, maxSeparationDeg: number): boolean {
  if (a.pol !== b.pol || a.subarray !== b.subarray) return false;
  if (a.azimuthDeg === null || b.azimuthDeg === null) return true;
  return Math.abs(differenceDeg(a.azimuthDeg, b.azimuthDeg)) <= maxSeparationDeg + ANGLE_TOLERANCE_DEG;
}

/** The distinct polarisations in the order of results: H before V. */
export function polarisationsOf(channels: readonly Channel[]): (string | null)[] {
  const key = (pol: string | null) => pol?.toUpperCase() ?? '';
  return [...new Set(channels.map(({ pol }) => pol))].sort((a, b) => (key(a) < key(b) ? -1 : 1));
}
