// Spectra of many channels at once.
import { type ComplexRows, createRows, reserveTransform, transformRows } from './fast-fourier';
import { nextPowerOfTwo } from './fourier';
import { floatsAt, kernels, LANES, reserveZeros, withScratch } from './kernels';

/** Rows are padded with zeros to this length. */
export function transformSize(rows: readonly Float32Array[]): number {
  return nextPowerOfTwo(Math.max(rows[0]!.length, 8));
}

/** The spectra of rows of equal length. */
export function spectraOf(rows: readonly Float32Array[]): ComplexRows {
  const spectra = createRows(rows.length, transformSize(rows));
  rows.forEach((row, at) => spectra.re.set(row, at * spectra.size));
  transformRows(spectra);
  return spectra;
}

/** Copies rows to scratch memory four at a time, and calls `work` with their address and the first's index. */
export function forEachFour(
  rows: readonly Float32Array[],
  work: (address: number, first: number) => void,
): void {
  const size = transformSize(rows);
  const address = reserveZeros(4 * LANES * size);
  for (let first = 0; first < rows.length; first += LANES) {
    const lanes = floatsAt(address, LANES * size);
    for (let lane = 0; lane < LANES; lane++) {
      if (first + lane < rows.length) lanes.set(rows[first + lane]!, lane * size);
      else lanes.fill(0, lane * size);
    }
    work(address, first);
  }
}

export interface PowerSpectra {
  /** The mean over the rows, for bins 0 to size / 2 - 1. Each row is first scaled to about the same level. */
  readonly mean: Float32Array;
  /** The most that any one row has in each bin, and which row that is. */
  readonly highest: Float32Array;
  readonly loudestRow: Uint32Array;
}

export function powerSpectra(rows: readonly Float32Array[]): PowerSpectra {
  const size = transformSize(rows);
  const bins = size / 2;
  return withScratch(() => {
    const transform = reserveTransform(size);
    const totals = reserveZeros(4 * 3 * LANES * bins);
    forEachFour(rows, (address, first) =>
      kernels.powerOfFourRows(address, rows[0]!.length, first, totals, ...transform),
    );
    const lanes = floatsAt(totals, 3 * LANES * bins);
    const spectra = {
      mean: new Float32Array(bins),
      highest: new Float32Array(bins),
      loudestRow: new Uint32Array(bins),
    };
    for (let bin = 0; bin < bins; bin++) {
      for (let lane = 0, at = 3 * LANES * bin; lane < LANES; lane++, at++) {
        spectra.mean[bin]! += lanes[at]! / rows.length;
        if (lanes[at + LANES]! <= spectra.highest[bin]!) continue;
        spectra.highest[bin] = lanes[at + LANES]!;
        spectra.loudestRow[bin] = lanes[at + 2 * LANES]! + lane;
      }
    }
    return spectra;
  });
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
