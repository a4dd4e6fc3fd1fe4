import { type ComplexRows, inverseTransformRows } from '../../signal/fast-fourier';
import { realSpectrum } from '../../signal/fourier';
import { scratchRows } from './scratch';

export interface EnvelopePeak {
  /** From 0 to the size: the correlation is circular. */
  readonly lag: number;
  /** Of the oscillation there: 0 if the two are alike, and ±π if one is upside down. */
  readonly phaseRad: number;
}

function peakOf(re: Float32Array, im: Float32Array, radPerSample: number): EnvelopePeak {
  let [top, highest] = [0, 0];
  for (let at = 0; at < re.length; at++) {
    const power = re[at]! * re[at]! + im[at]! * im[at]!;
    if (power <= highest) continue;
    highest = power;
    top = at;
  }
  const logAt = (at: number) => Math.log(Math.hypot(re.at(at % re.length)!, im.at(at % re.length)!));
  const [left, right] = [logAt(top - 1), logAt(top + 1)];
  const offset = (left - right) / (2 * (left - 2 * logAt(top) + right)) || 0;
  const phaseRad = Math.atan2(im[top]!, re[top]!) + offset * radPerSample;
  return { lag: top + offset, phaseRad: Math.atan2(Math.sin(phaseRad), Math.cos(phaseRad)) };
}

const correlationRows = scratchRows();

/**
 * Where each analytic spectrum's correlation with a pulse has its highest envelope. Unlike the crests
 * of the correlation, which may differ little, the envelope has one clear peak.
 */
export function envelopePeaks(
  { size, re, im }: ComplexRows,
  pulse: Float64Array,
  radPerSample: number,
): EnvelopePeak[] {
  const sought = realSpectrum(pulse, size);
  const rows = correlationRows(re.length / size, size);
  const { re: real, im: imaginary } = rows;
  for (let start = 0; start < re.length; start += size) {
    for (let bin = 0, at = start; bin < size / 2; bin++, at++) {
      real[at] = re[at]! * sought[2 * bin]! + im[at]! * sought[2 * bin + 1]!;
      imaginary[at] = im[at]! * sought[2 * bin]! - re[at]! * sought[2 * bin + 1]!;
    }
  }
  inverseTransformRows(rows);
  return Array.from({ length: re.length / size }, (_, row) =>
    peakOf(
      rows.re.subarray(row * size, (row + 1) * size),
      rows.im.subarray(row * size, (row + 1) * size),
      radPerSample,
    ),
  );
}
