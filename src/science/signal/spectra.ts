// Spectra of many channels at once.
import { type ComplexRows, createRows, transformRows } from './fast-fourier';
import { nextPowerOfTwo } from './fourier';

/** The spectra of rows of equal length, padded with zeros to a power of two. */
export function spectraOf(rows: readonly Float32Array[]): ComplexRows {
  const spectra = createRows(rows.length, nextPowerOfTwo(Math.max(rows[0]!.length, 8)));
  rows.forEach((row, at) => spectra.re.set(row, at * spectra.size));
  transformRows(spectra);
  return spectra;
}

export interface PowerSpectra {
  /** Bins 0 to size / 2 - 1 of each row, scaled so that the rows have about the same level. */
  readonly rows: Float32Array[];
  readonly mean: Float32Array;
}

/** A row's level comes from its mean amplitude, on which a narrow line has little effect. */
export function powerSpectra({ size, re, im }: ComplexRows): PowerSpectra {
  const bins = size / 2;
  const count = re.length / size;
  const all = new Float32Array(count * bins);
  const mean = new Float32Array(bins);
  const rows = Array.from({ length: count }, (_, at) => all.subarray(at * bins, (at + 1) * bins));
  for (let at = 0; at < count; at++) {
    const [row, start] = [rows[at]!, at * size];
    let amplitudes = 0;
    for (let bin = 0; bin < bins; bin++)
      amplitudes += Math.abs(re[start + bin]!) + Math.abs(im[start + bin]!);
    const scale = amplitudes > 0 ? (bins / amplitudes) ** 2 : 0;
    for (let bin = 0; bin < bins; bin++) {
      const power = (re[start + bin]! * re[start + bin]! + im[start + bin]! * im[start + bin]!) * scale;
      row[bin] = power;
      mean[bin]! += power / count;
    }
  }
  return { rows, mean };
}

/** The mean of each value and those within `reach` of it. */
export function smoothed(values: ArrayLike<number>, reach: number): Float64Array {
  const sums = new Float64Array(values.length + 1);
  for (let at = 0; at < values.length; at++) sums[at + 1] = sums[at]! + values[at]!;
  const means = new Float64Array(values.length);
  for (let at = 0; at < values.length; at++) {
    const from = Math.max(at - reach, 0);
    const to = Math.min(at + reach + 1, values.length);
    means[at] = (sums[to]! - sums[from]!) / (to - from);
  }
  return means;
}

/** The level of the passband: half of the total power lies in bins above it. */
export function typicalLevel(power: Float32Array | Float64Array): number {
  const rising = power.slice().sort();
  let remaining = 0;
  for (const level of rising) remaining += level / 2;
  return rising.find((level) => (remaining -= level) <= 0) ?? 0;
}
