// Analytic signals with flat noise of power 1, learnt from the event itself.
import { reserveTransform } from '../../signal/fast-fourier';
import { floatsAt, kernels, reserve, reserveCopy, reserveZeros, withScratch } from '../../signal/kernels';
import { forEachFour, powerSpectra, smoothed, transformSize, typicalLevel } from '../../signal/spectra';

/** Only what lies above this share of the passband's power is flattened: below it there is little signal. */
const WHITENING_FLOOR = 0.25;
/** The spectrum is smoothed until each value is a mean of about this many. */
const SPECTRUM_AVERAGES = 200;

export interface Band {
  /** The mean and the rms of the frequency, in radians per sample. */
  readonly centreRad: number;
  readonly rmsRad: number;
  /** The noise-equivalent width, in cycles per sample: independent complex values per sample. */
  readonly width: number;
}

/** The filter that flattens an event's spectrum, and the band that it leaves. */
export interface Whitening {
  readonly gains: Float32Array;
  readonly band: Band;
}

/** Rows in the kernels' memory. Real and imaginary rows alternate, with `padding` zeros round each. */
export interface Signals {
  readonly band: Band;
  readonly length: number;
  readonly padding: number;
  readonly rowBytes: number;
  /** The address of a row's first real part. */
  addressOf(row: number): number;
  /** Views, which last until more memory is reserved. */
  partsOf(row: number): { re: Float32Array; im: Float32Array };
}

export function learnWhitening(rows: readonly Float32Array[]): Whitening {
  const size = transformSize(rows);
  const reach = Math.min(
    Math.ceil((SPECTRUM_AVERAGES * size) / (2 * rows.length * rows[0]!.length)),
    Math.ceil(size / 64),
  );
  const power = smoothed(powerSpectra(rows).mean, reach);
  // Taken over amplitudes, so that a line left in the data cannot pass for the band.
  const floor = WHITENING_FLOOR * typicalLevel(power.map(Math.sqrt)) ** 2;
  const gains = new Float32Array(
    power.map((level, bin) => (bin > 0 && floor > 0 ? 1 / Math.sqrt(Math.max(level, floor)) : 0)),
  );
  return { gains, band: bandOf(power.map((level, bin) => level * gains[bin]! ** 2)) };
}

/**
 * Puts the signals in scratch memory, where they last until the caller's `withScratch` ends.
 * `filled` is the number of samples in each row before any padding of the recording's own.
 */
export function whiten(
  rows: readonly Float32Array[],
  filled: readonly number[],
  { gains, band }: Whitening,
  padding: number,
): Signals {
  const [length, size] = [rows[0]!.length, transformSize(rows)];
  const rowBytes = 4 * (length + padding);
  const first = reserveZeros(4 * padding + 2 * rows.length * rowBytes) + 4 * padding;
  const addressOf = (row: number) => first + 2 * row * rowBytes;
  const partsOf = (row: number) => ({
    re: floatsAt(addressOf(row), length),
    im: floatsAt(addressOf(row) + rowBytes, length),
  });
  withScratch(() => {
    const transform = reserveTransform(size, 2);
    const [filter, lengths, out] = [reserveCopy(gains), reserve(16), reserve(4 * 8 * size)];
    forEachFour(rows, (address, firstRow) => {
      const counts = filled.slice(firstRow, firstRow + 4);
      floatsAt(lengths, 4).fill(0).set(counts);
      kernels.whitenFourRows(address, length, lengths, filter, out, ...transform);
      counts.forEach((count, lane) => {
        const { re, im } = partsOf(firstRow + lane);
        re.set(floatsAt(out + 4 * lane * size, count));
        im.set(floatsAt(out + 4 * (4 + lane) * size, count));
      });
    });
  });
  return { band, length, padding, rowBytes, addressOf, partsOf };
}

function bandOf(power: Float64Array): Band {
  let [total, first, second, squares] = [0, 0, 0, 0];
  for (let bin = 0; bin < power.length; bin++) {
    const level = power[bin]!;
    const rad = (Math.PI * bin) / power.length;
    total += level;
    first += level * rad;
    second += level * rad * rad;
    squares += level * level;
  }
  if (!(total > 0)) return { centreRad: 1, rmsRad: 1, width: 0.5 };
  return {
    centreRad: first / total,
    rmsRad: Math.sqrt(second / total),
    width: total ** 2 / (2 * power.length * squares),
  };
}
