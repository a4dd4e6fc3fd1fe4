import { eventOptions, sourceOptions } from '../events/selection-options';
import type { Channel } from '../events/types';
import { option, type OptionValues } from '../options';
import { value } from '../values';

export const qualityOptions = {
  maxEvents: option(value.integer({ min: 1, max: 5000 }), {
    default: 200,
    label: 'Events examined',
    help: 'Examine at most this many of the selected events, spread evenly over them.',
  }),
  ...eventOptions,
  ...sourceOptions,
};

export type QualityOptions = OptionValues<typeof qualityOptions>;

export type Health = 'good' | 'no-data' | 'dead' | 'saturated' | 'noisy';

/** What pulses from a known source say of a channel. */
export type Wiring = 'good' | 'swapped' | 'inverted' | 'mistimed' | 'silent' | 'unchecked';

export interface ChannelWiring {
  readonly wiring: Wiring;
  /** For `swapped`: the label of the channel whose signal this one carries. */
  readonly carries: string | null;
  /** The events in which it should have had the pulse. */
  readonly pulses: number;
  /** The median of measured less expected arrival. */
  readonly offsetNs: number | null;
}

export interface ChannelQuality extends ChannelWiring {
  readonly channel: string;
  readonly pol: string | null;
  readonly health: Health;
  /** The median over events, in the waveforms' unit. */
  readonly rms: number | null;
  /** Shares of the events examined. */
  readonly noDataShare: number;
  readonly deadShare: number;
  readonly saturatedShare: number;
}

export interface QualityReport {
  /** Examined, unreadable, with a known source, and with a pulse from it. */
  readonly events: number;
  readonly damagedEvents: number;
  readonly sourceEvents: number;
  readonly pulserEvents: number;
  readonly unit: string | null;
  readonly channels: readonly ChannelQuality[];
  /** Set when most channels disagree with the source, so that none can be singled out. */
  readonly doubt: string | null;
  readonly geometry: readonly Channel[];
  /** The mean one-sided power density, (channel, frequency), in unit² per MHz from 0 MHz. */
  readonly spectra: { readonly stepMhz: number; readonly count: number; readonly power: Float32Array };
}

/** A channel's faults in words; empty if it has none. */
export function findingsOf({ health, wiring, carries }: ChannelQuality): string[] {
  const ofWiring = {
    swapped: `carries ${carries ?? ''}`,
    inverted: 'inverted',
    mistimed: 'mistimed',
    silent: 'misses the pulse',
    good: '',
    unchecked: '',
  };
  return [health === 'good' ? '' : health.replace('-', ' '), ofWiring[wiring]].filter(Boolean);
}
