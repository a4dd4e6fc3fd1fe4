import type { HeaderColumns } from '@/api/events/types';
import { ProblemError } from '@/api/problem';

export const EVENTS_VERSION = 1;
export const WAVEFORM_DIMENSIONS = ['event', 'channel', 'sample'] as const;
export const REQUIRED_ARRAYS = ['waveform', 'sample', 'position'] as const;

/** Far above any array in use; past them, one event would not fit a worker. */
export const LIMITS = { channels: 4096, samples: 2 ** 20, samplesPerEvent: 2 ** 24, events: 5e7 };

/** The per-event arrays that hold a quantity: their names in the store, and the units we work in. */
export const HEADER_QUANTITIES = {
  latitudeDeg: ['latitude', 'deg'],
  longitudeDeg: ['longitude', 'deg'],
  altitudeM: ['altitude', 'm'],
  headingDeg: ['heading', 'deg'],
  pitchDeg: ['pitch', 'deg'],
  rollDeg: ['roll', 'deg'],
  sourcePhiDeg: ['source_phi', 'deg'],
  sourceThetaDeg: ['source_theta', 'deg'],
} as const satisfies Partial<Record<keyof HeaderColumns, readonly [string, string]>>;

const FEWEST_SAMPLES = 8;

/** For readers and writers alike, so that no command writes a store that the others refuse. */
export function checkEventSize(subject: string, channels: number, samples: number, remedy: string): void {
  const isTooLarge =
    channels > LIMITS.channels || samples > LIMITS.samples || channels * samples > LIMITS.samplesPerEvent;
  if (!isTooLarge && channels >= 1 && samples >= FEWEST_SAMPLES) return;
  throw new ProblemError(
    isTooLarge ? 'too-large' : 'invalid',
    `${subject} has events of ${channels} channels by ${samples} samples, and the limits are 1 to ${LIMITS.channels} channels, ` +
      `${FEWEST_SAMPLES} to ${LIMITS.samples} samples and ${LIMITS.samplesPerEvent} samples in all. ${remedy}`,
  );
}
