import type { HeaderColumns } from '@/api/events/types';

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
