// Analytic signals with flat noise of power 1, learnt from the event itself.
import { reserveTransform } from '../../signal/fast-fourier';
import { floatsAt, kernels, reserve, reserveCopy, reserveZeros, withScratch } from '../../signal/kernels';
import { forEachFour, powerSpectra, smoothed, transformSize, typicalLevel } from '../../signal/spectra';

/** Only what lies above this share of the passband's power is flattened: below it there is little signal. */
const WHITENING_FLOOR = 0.25;
/** The spectrum is smoothed until each value is a mean of about this many. */
const SPECTRUM_AVERAGES = 200;
/** Chance makes the width of an unsmoothed spectrum wrong by up to this factor. */
const WIDTH_SCATTER = 1.1;
/** The ends ring while their power is this far above the noise, and at most this share of a record each. */
const RINGING = { sigmas: 2, mostShare: 1 / 16 };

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

export function learnWhitening(
  rows: readonly Float32Array[],
  meanPower = powerSpectra(rows).mean,
): Whitening {
  const size = transformSize(rows);
  const reach = Math.min(
    Math.ceil((SPECTRUM_AVERAGES * size) / (2 * rows.length * rows[0]!.length)),
    Math.ceil(size / 64),
  );
  const power = smoothed(meanPower, reach);
  // Taken over amplitudes, so that a line left in the data cannot pass for the band.
  const floor = WHITENING_FLOOR * typicalLevel(power.map(Math.sqrt)) ** 2;
  const gains = new Float32Array(
    power.map((level, bin) => (bin > 0 && floor > 0 ? 1 / Math.sqrt(Math.max(level, floor)) : 0)),
  );
  const flattened = (levels: ArrayLike<number>) =>
    bandOf(power.map((_, bin) => levels[bin]! * gains[bin]! ** 2));
  const { centreRad, rmsRad, width } = flattened(power);
  // Smoothing widens a narrow band, and noise in it then looks rarer than it is. Without smoothing, the
  // scatter of a mean of n powers narrows any band by 1 + 1 / n.
  const unsmoothed = flattened(meanPower).width * (1 + 1 / rows.length);
  return { gains, band: { centreRad, rmsRad, width: Math.min(width, WIDTH_SCATTER * unsmoothed) } };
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
  const signals = { band, length, padding, rowBytes, addressOf, partsOf };
  blankRingingEnds(signals, filled);
  return signals;
}

/**
 * A filter rings where a record breaks off, the more so the further a drift or a loud band stands above
 * the rest. That passes for a pulse; but unlike one, it shows at both ends at once.
 */
function blankRingingEnds(signals: Signals, filled: readonly number[]): void {
  const first = signals.addressOf(0);
  const rowFloats = signals.rowBytes / 4;
  const all = floatsAt(first, 2 * filled.length * rowFloats);
  const stride = Math.ceil(1 / signals.band.width);
  const meanPower = (startOf: (count: number) => number) => {
    let sum = 0;
    for (let row = 0; row < filled.length; row++) {
      const from = 2 * row * rowFloats + Math.max(startOf(filled[row]!), 0);
      for (let at = from; at < from + stride; at++) sum += all[at]! ** 2 + all[at + rowFloats]! ** 2;
    }
    return sum / (stride * filled.length);
  };
  const loud = 1 + RINGING.sigmas / Math.sqrt(filled.length);
  const rings = (depth: number) =>
    meanPower(() => depth) > loud && meanPower((count) => count - depth - stride) > loud;
  const deepest = RINGING.mostShare * signals.length;
  let depth = 0;
  while (depth + stride < deepest && rings(depth)) depth += stride;
  if (depth === 0) return;
  const blank = Math.min(2 * depth, Math.floor(deepest));
  filled.forEach((count, row) => {
    for (const part of Object.values(signals.partsOf(row)))
      part.fill(0, 0, blank).fill(0, Math.max(count - blank, 0));
  });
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
