// Analytic signals with flat noise of power 1, learnt from the event itself.
import { type ComplexRows, inverseTransformRows } from '../../signal/fast-fourier';
import { centredCopies } from '../../signal/filters';
import { powerSpectra, smoothed, spectraOf, typicalLevel } from '../../signal/spectra';

/** Only what lies above this share of the passband's power is flattened: below it there is little signal. */
const WHITENING_FLOOR = 0.25;
/** The spectrum is smoothed until each value is a mean of about this many. */
const SPECTRUM_AVERAGES = 200;
/** Noise is the mean of the envelope power below this multiple of itself, which leaves a pulse out. */
const CLIP = 3.5;
const CLIPPED_MEAN = (1 - (1 + CLIP) * Math.exp(-CLIP)) / (1 - Math.exp(-CLIP));
/** Simulations without noise get this much, relative to their mean power. */
const LEAST_NOISE = 1e-6;

export interface Band {
  /** The mean and the rms of the frequency, in radians per sample. */
  readonly centreRad: number;
  readonly rmsRad: number;
  /** The noise-equivalent width, in cycles per sample: independent complex values per sample. */
  readonly width: number;
}

export interface Signals extends ComplexRows {
  /** Samples in each row; the rest of it is padding. */
  readonly length: number;
  readonly band: Band;
}

/** `filled` is the number of samples in each row before any padding of the recording's own. */
export function whiten(rows: readonly Float32Array[], filled: readonly number[]): Signals {
  const length = rows[0]!.length;
  const spectra = spectraOf(centredCopies(rows));
  const { size, re, im } = spectra;
  const reach = Math.min(
    Math.ceil((SPECTRUM_AVERAGES * size) / (2 * rows.length * length)),
    Math.ceil(size / 64),
  );
  const power = smoothed(powerSpectra(spectra).mean, reach);
  // Taken over amplitudes, so that a line left in the data cannot pass for the band.
  const floor = WHITENING_FLOOR * typicalLevel(power.map(Math.sqrt)) ** 2;
  const gains = power.map((level, bin) => (bin > 0 && floor > 0 ? 1 / Math.sqrt(Math.max(level, floor)) : 0));
  for (let start = 0; start < re.length; start += size) {
    for (let bin = 0; bin < gains.length; bin++) {
      re[start + bin]! *= gains[bin]!;
      im[start + bin]! *= gains[bin]!;
    }
    re.fill(0, start + gains.length, start + size);
    im.fill(0, start + gains.length, start + size);
  }
  inverseTransformRows(spectra);
  const envelope = new Float64Array(length);
  filled.forEach((count, row) => normalise(spectra, row, envelope.subarray(0, count)));
  return { ...spectra, length, band: bandOf(power.map((level, bin) => level * gains[bin]! ** 2)) };
}

function normalise({ size, re, im }: ComplexRows, row: number, power: Float64Array): void {
  const start = row * size;
  for (let at = 0; at < power.length; at++)
    power[at] = re[start + at]! * re[start + at]! + im[start + at]! * im[start + at]!;
  const noise = noisePower(power);
  const scale = noise > 0 ? 1 / Math.sqrt(noise) : 0;
  for (let at = start; at < start + power.length; at++) {
    re[at]! *= scale;
    im[at]! *= scale;
  }
  re.fill(0, start + power.length, start + size);
  im.fill(0, start + power.length, start + size);
}

function noisePower(power: Float64Array): number {
  const mean = meanBelow(power, Infinity);
  let noise = mean;
  for (let iteration = 0; iteration < 12 && noise > LEAST_NOISE * mean; iteration++) {
    const next = meanBelow(power, CLIP * noise) / CLIPPED_MEAN;
    if (next > 0.95 * noise) return next;
    noise = next;
  }
  return Math.max(noise, LEAST_NOISE * mean);
}

function meanBelow(values: Float64Array, limit: number): number {
  let sum = 0;
  let count = 0;
  // Neighbours are correlated, so every other one says nearly as much.
  for (let at = 0; at < values.length; at += 2) {
    if (values[at]! > limit) continue;
    sum += values[at]!;
    count++;
  }
  return count > 0 ? sum / count : 0;
}

function bandOf(power: Float64Array): Band {
  const moment = (order: number) =>
    power.reduce((sum, level, bin) => sum + level * ((Math.PI * bin) / power.length) ** order, 0);
  const total = moment(0);
  if (!(total > 0)) return { centreRad: 1, rmsRad: 1, width: 0.5 };
  const squares = power.reduce((sum, level) => sum + level * level, 0);
  return {
    centreRad: moment(1) / total,
    rmsRad: Math.sqrt(moment(2) / total),
    width: total ** 2 / (2 * power.length * squares),
  };
}
