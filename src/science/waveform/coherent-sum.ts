import type { Sampling } from '@/api/events/types';
import { analyticSignal, delayed, nextPowerOfTwo, realSpectrum } from '../signal/fourier';
import { dedispersed, type Dispersion } from './dispersion';
import { addPower, toDecibels, withoutMean } from './spectrum';

/** The sum is interpolated, so that its peak does not depend on where the samples fell. */
const UPSAMPLE = 4;
/** Room after the record, so that what dedispersion moves past one end does not come in at the other. */
const PADDING = 1.25;

/** One channel, with its delays taken out: `firstNs` is when its first sample's wavefront passed the origin. */
export interface AlignedRecord {
  readonly samples: Float32Array;
  readonly firstNs: number;
}

export interface CoherentSum {
  readonly axis: Sampling;
  /** Interleaved: the real part is the mean of the channels, and the modulus its envelope. */
  readonly analytic: Float64Array;
  /** Per sample, the share of the channels that were recording. */
  readonly coverage: Float32Array;
  readonly stepMhz: number;
  readonly powerDb: Float32Array;
  /** The power that the sum would have if its channels had nothing in common. */
  readonly incoherentDb: Float32Array;
}

/** The times that the records cover together, up to one record's length either side of the middle one. */
export function commonAxis(records: readonly AlignedRecord[], stepNs: number): Sampling {
  const starts = Float64Array.from(records, ({ firstNs }) => firstNs).sort();
  const { length } = records[0]!.samples;
  const middleNs = starts[starts.length >> 1]!;
  const firstNs = Math.max(starts[0]!, middleNs - length * stepNs);
  const lastStartNs = Math.min(starts.at(-1)!, middleNs + length * stepNs);
  return { firstNs, stepNs, count: length + Math.floor((lastStartNs - firstNs) / stepNs) };
}

/** A record's spectrum on the axis, without its mean, and the samples of the axis that it covers. */
function placed({ samples, firstNs }: AlignedRecord, axis: Sampling, size: number) {
  const lateSamples = (firstNs - axis.firstNs) / axis.stepNs;
  const whole = Math.round(lateSamples);
  const [from, to] = [Math.max(whole, 0), Math.min(whole + samples.length, axis.count)];
  const moved = new Float64Array(axis.count);
  if (from < to) moved.set(withoutMean(samples).subarray(from - whole, to - whole), from);
  return { spectrum: delayed(realSpectrum(moved, size), lateSamples - whole), from, to };
}

/** The mean of the records on one axis, each shifted by a fraction of a sample as a band-limited signal. */
export function sumCoherently(
  records: readonly AlignedRecord[],
  axis: Sampling,
  dispersion: Dispersion | null,
): CoherentSum {
  const size = nextPowerOfTwo(axis.count * PADDING);
  const stepMhz = 1000 / (size * axis.stepNs);
  const mean = new Float64Array(size + 2);
  const incoherent = new Float64Array(size / 2 + 1);
  const coverage = new Float32Array(axis.count * UPSAMPLE);
  for (const record of records) {
    const { spectrum, from, to } = placed(record, axis, size);
    for (let at = 0; at < mean.length; at++) mean[at]! += spectrum[at]! / records.length;
    for (let at = from * UPSAMPLE; at < to * UPSAMPLE; at++) coverage[at]! += 1 / records.length;
    addPower(incoherent, spectrum, 1 / records.length ** 2);
  }
  const recorded = { count: records[0]!.samples.length, stepNs: axis.stepNs };
  const spectrum = dispersion ? dedispersed(mean, stepMhz, dispersion) : mean;
  return {
    axis: { firstNs: axis.firstNs, stepNs: axis.stepNs / UPSAMPLE, count: coverage.length },
    analytic: analyticSignal(spectrum, UPSAMPLE).subarray(0, 2 * coverage.length),
    coverage,
    stepMhz,
    powerDb: toDecibels(addPower(new Float64Array(incoherent.length), mean, 1), recorded),
    incoherentDb: toDecibels(incoherent, recorded),
  };
}
