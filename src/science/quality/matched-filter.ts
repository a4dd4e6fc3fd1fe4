// Correlates records with a template, and finds the highest point of each envelope.
import { median } from '../fit/statistics';
import { createRows, inverseTransformRows, transformRows } from '../signal/fast-fourier';

/** Few enough to stay in the processor's cache. */
const ROWS_AT_ONCE = 16;
/** An envelope's neighbouring samples say little more of its level than one of them. */
const NOISE_STRIDE = 4;
/** Records without noise get this much, as a share of their peak's power. */
const LEAST_NOISE = 1e-8;

export interface Match {
  /** In samples, from the start of the record to that of the template. */
  readonly lag: number;
  readonly phaseRad: number;
  /** The peak over the median of the envelope. */
  readonly strength: number;
}

export interface Template {
  /** A `realSpectrum`, padded to hold a record and the template end to end. */
  readonly spectrum: Float64Array;
  readonly radPerSample: number;
}

/** Turns a spectrum into that of the analytic signal of its correlation with the template. */
function filter(re: Float32Array, im: Float32Array, template: Float64Array): void {
  const nyquist = re.length / 2;
  for (let bin = 0; bin <= nyquist; bin++) {
    const sides = bin === 0 || bin === nyquist ? 1 : 2;
    const real = re[bin]! * template[2 * bin]! + im[bin]! * template[2 * bin + 1]!;
    im[bin] = sides * (im[bin]! * template[2 * bin]! - re[bin]! * template[2 * bin + 1]!);
    re[bin] = sides * real;
  }
  re.fill(0, nyquist + 1);
  im.fill(0, nyquist + 1);
}

/** The first `count` samples of the analytic signal lie over the record, and its last ones before it. */
function peakOf(re: Float32Array, im: Float32Array, count: number, radPerSample: number): Match {
  const size = re.length;
  const powerAt = (at: number) => re[at]! * re[at]! + im[at]! * im[at]!;
  let top = 0;
  let peak = 0;
  for (let at = 0; at < size; at++) {
    const power = re[at]! * re[at]! + im[at]! * im[at]!;
    if (power <= peak) continue;
    top = at;
    peak = power;
  }
  // The vertex of a parabola through the logarithms, which is exact for a Gaussian envelope.
  const logAt = (by: number) => Math.log(powerAt((top + by + size) % size));
  const offset = (logAt(-1) - logAt(1)) / (2 * (logAt(-1) - 2 * logAt(0) + logAt(1))) || 0;
  const levels = new Float64Array(Math.ceil(count / NOISE_STRIDE));
  for (let at = 0; at < levels.length; at++) levels[at] = powerAt(NOISE_STRIDE * at);
  return {
    lag: (top < count ? top : top - size) + offset,
    phaseRad: Math.atan2(im[top]!, re[top]!) + offset * radPerSample,
    strength: Math.sqrt(peak / Math.max(median(levels), LEAST_NOISE * peak)),
  };
}

export function matchTemplate(
  records: readonly Float32Array[],
  { spectrum, radPerSample }: Template,
): Match[] {
  const size = spectrum.length - 2;
  const room = createRows(Math.min(ROWS_AT_ONCE, records.length), size);
  const matches: Match[] = [];
  for (let first = 0; first < records.length; first += ROWS_AT_ONCE) {
    const batch = records.slice(first, first + ROWS_AT_ONCE);
    const [re, im] = [room.re.subarray(0, batch.length * size), room.im.subarray(0, batch.length * size)];
    const row = (part: Float32Array, at: number) => part.subarray(at * size, (at + 1) * size);
    batch.forEach((record, at) => row(re, at).fill(0, record.length).set(record));
    transformRows({ size, re, im: im.fill(0) });
    batch.forEach((_, at) => filter(row(re, at), row(im, at), spectrum));
    inverseTransformRows({ size, re, im });
    batch.forEach(({ length }, at) => matches.push(peakOf(row(re, at), row(im, at), length, radPerSample)));
  }
  return matches;
}
