import { option } from '../options';
import { value } from '../values';
import { directionValue } from './selection-options';
import type { Sampling } from './types';

export const sumOptions = {
  direction: option(directionValue, {
    unit: '°',
    help: 'Sum towards this direction.',
    otherwise: 'the direction found',
  }),
  response: option(value.path('read', 'CSV'), {
    help: "Dedisperse the sum with the signal chain's impulse or frequency response in this table.",
  }),
};

/** The mean of one polarisation's channels, in the dataset's unit. Times are those at the origin. */
export interface PolarisedSum {
  readonly pol: string | null;
  /** The labels of the channels in it. */
  readonly channels: readonly string[];
  readonly axis: Sampling;
  readonly waveform: Float32Array;
  readonly envelope: Float32Array;
  readonly peakTimeNs: number;
  readonly peakEnvelope: number;
  readonly noiseRms: number | null;
  /** Half the pulse's peak-to-peak over the noise rms. */
  readonly snr: number | null;
  /** The spectra start at 0 MHz, and are in dB over 1 unit²/MHz. */
  readonly stepMhz: number;
  readonly powerDb: Float32Array;
  /** The power that the sum would have if its channels had nothing in common. */
  readonly incoherentDb: Float32Array;
}

/** Means over the pulse, less the noise, in the dataset's unit squared. */
export interface Stokes {
  readonly i: number;
  readonly q: number;
  readonly u: number;
  readonly v: number;
  readonly linearFraction: number;
  readonly circularFraction: number;
  /** Degrees from H towards V, in (-90, 90]. Null when too little of the pulse is linear. */
  readonly angle: number | null;
  readonly angleError: number | null;
  readonly fromNs: number;
  readonly toNs: number;
}

export interface CoherentSums {
  readonly sums: readonly PolarisedSum[];
  /** Null without both H and V, or without a pulse. */
  readonly stokes: Stokes | null;
  readonly warnings: readonly string[];
}

/** What `coherent-sum` reports. Angles are degrees; what does not exist is null. */
export interface SumReport extends CoherentSums {
  readonly run: number | null;
  readonly event: number;
  /** ISO 8601, UTC. */
  readonly time: string | null;
  readonly unit: string | null;
  readonly phi: number | null;
  readonly theta: number | null;
  /** The pointing result that gave the direction, as `skymap` prints it. */
  readonly pointing: Readonly<Record<string, unknown>> | null;
  readonly ground: {
    readonly bearing: number;
    readonly elevation: number;
    readonly ellipsoid: {
      readonly latitude: number;
      readonly longitude: number;
      readonly distance: number;
    } | null;
  } | null;
  readonly sun: { readonly phi: number; readonly theta: number; readonly separation: number | null } | null;
}

const titled = ({ pol }: PolarisedSum, name: string) => (pol === null ? name : `${pol}_${name}`);

/** The sums share one time axis and one of frequency, so they make one table. */
export function sumColumns(sums: readonly PolarisedSum[]): Record<string, ArrayLike<number>> {
  const { axis, stepMhz, powerDb } = sums[0]!;
  const ofEach = (name: string, key: 'waveform' | 'envelope' | 'powerDb' | 'incoherentDb') =>
    Object.fromEntries(sums.map((sum) => [titled(sum, name), sum[key]]));
  return {
    time_ns: new Float64Array(axis.count).map((_, at) => axis.firstNs + at * axis.stepNs),
    ...ofEach('sum', 'waveform'),
    ...ofEach('envelope', 'envelope'),
    frequency_mhz: new Float64Array(powerDb.length).map((_, at) => at * stepMhz),
    ...ofEach('power_db', 'powerDb'),
    ...ofEach('incoherent_db', 'incoherentDb'),
  };
}
